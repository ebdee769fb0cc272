include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/vs-xml")
set(VS_XML_LIBRARY "${CMAKE_INSTALL_LIBDIR}/${CMAKE_STATIC_LIBRARY_PREFIX}vs-xml${CMAKE_STATIC_LIBRARY_SUFFIX}")
set(VS_XML_INCLUDE_FOLDERS "${CMAKE_INSTALL_INCLUDEDIR}")
set(VS_XML_THREAD_FLAGS "${thread_flags}")
if(VS_XML_USE_GTL)
  list(APPEND VS_XML_INCLUDE_FOLDERS "${VS_XML_GTL_INCLUDE_DIR}")
  set(VS_XML_GTL_FLAG "-I${VS_XML_GTL_INCLUDE_DIR}")
endif()
file(RELATIVE_PATH VS_XML_PREFIX_FROM_PC "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")

configure_package_config_file(native/cmake/vs-xml-config.cmake.in vs-xml-config.cmake INSTALL_DESTINATION "${package_folder}")
write_basic_package_version_file(vs-xml-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(native/cmake/vs-xml.pc.in vs-xml.pc @ONLY)

install(TARGETS vs-xml)
install(DIRECTORY native/include/ "${generated_headers}/" TYPE INCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/vs-xml-config.cmake" "${PROJECT_BINARY_DIR}/vs-xml-config-version.cmake"
  DESTINATION "${package_folder}")
install(FILES "${PROJECT_BINARY_DIR}/vs-xml.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
