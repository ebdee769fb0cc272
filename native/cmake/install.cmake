include(CMakePackageConfigHelpers)

# Without VS_XML_INSTALL the rules still exist, since a parent can export a target that links ours only if ours is
# exported too. They then run only for `cmake --install --component vs-xml`.
set(on_request "")
if(NOT VS_XML_INSTALL)
  set(on_request COMPONENT vs-xml EXCLUDE_FROM_ALL)
endif()

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/vs-xml")
set(VS_XML_THREAD_FLAGS "${thread_flags}")
set(VS_XML_GTL_FOLDER "")
set(VS_XML_GTL_FLAG "")
if(VS_XML_USE_GTL)
  set(VS_XML_GTL_FOLDER "${VS_XML_GTL_INCLUDE_DIR}")
  set(VS_XML_GTL_FLAG "-I${VS_XML_GTL_INCLUDE_DIR}")
endif()

# The pkg-config file finds the prefix from its own place, so that an installation can be moved. An absolute folder
# replaces the `${prefix}` that it is appended to.
file(RELATIVE_PATH VS_XML_PREFIX_FROM_PC "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
cmake_path(APPEND VS_XML_PC_LIBDIR "\${prefix}" "${CMAKE_INSTALL_LIBDIR}")
cmake_path(APPEND VS_XML_PC_INCLUDEDIR "\${prefix}" "${CMAKE_INSTALL_INCLUDEDIR}")
configure_file(native/cmake/vs-xml.pc.in vs-xml.pc @ONLY)
configure_file(native/cmake/vs-xml-config.cmake.in vs-xml-config.cmake @ONLY)
write_basic_package_version_file(vs-xml-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(DIRECTORY native/include/ "${generated_headers}/" TYPE INCLUDE ${on_request})
install(FILES "${PROJECT_BINARY_DIR}/vs-xml.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" ${on_request})
install(TARGETS vs-xml EXPORT vs-xml-targets ${on_request} INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")

# Meson's cmake.subproject() takes no install rule, and has targets for the kernels that no export holds.
if(NOT DEFINED MESON_PS_LOADED)
  install(EXPORT vs-xml-targets NAMESPACE vs-xml:: DESTINATION "${package_folder}" ${on_request})
  install(FILES "${PROJECT_BINARY_DIR}/vs-xml-config.cmake" "${PROJECT_BINARY_DIR}/vs-xml-config-version.cmake"
    DESTINATION "${package_folder}" ${on_request})
  export(EXPORT vs-xml-targets NAMESPACE vs-xml::)
endif()
