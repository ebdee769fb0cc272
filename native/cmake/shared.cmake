# What BUILD_SHARED_LIBS adds. Programs stay valid as source from one release to the next, but the headers hold
# much inline code, so the soname changes with the minor version.
set_target_properties(vs-xml PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  VISIBILITY_INLINES_HIDDEN ON)
target_compile_definitions(vs-xml PRIVATE VS_XML_BUILDING_SHARED)
target_link_options(vs-xml PRIVATE ${thread_flags})
if(linker_id STREQUAL ld AND NOT WIN32)
  configure_file(native/cmake/exports.map.in exports.map @ONLY)
  target_link_options(vs-xml PRIVATE "-Wl,--version-script=${PROJECT_BINARY_DIR}/exports.map" -Wl,--gc-sections)
endif()

# The same objects as a static library, in which the internals can be reached.
if(VS_XML_UTILS OR VS_XML_TESTS OR VS_XML_BENCHMARKS OR VS_XML_NODE)
  set(whole_core vs-xml-core)
  add_library(vs-xml-core STATIC $<TARGET_OBJECTS:vs-xml> $<TARGET_OBJECTS:vs-xml-avx512> $<TARGET_OBJECTS:vs-xml-avx2>)
  add_dependencies(vs-xml-core vs-xml)
  set_target_properties(vs-xml-core PROPERTIES LINKER_LANGUAGE CXX)
  target_include_directories(vs-xml-core INTERFACE $<TARGET_PROPERTY:vs-xml,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_options(vs-xml-core INTERFACE ${thread_flags})
endif()
