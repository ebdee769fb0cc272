find_program(VS_XML_NODE_EXECUTABLE node REQUIRED)
execute_process(COMMAND "${VS_XML_NODE_EXECUTABLE}" "${PROJECT_SOURCE_DIR}/native/addon/headers.cjs"
  OUTPUT_VARIABLE node_headers OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "\n" ";" node_headers "${node_headers}")

vs_xml_sources(addon sources)
add_library(vs_xml MODULE ${sources} ${CMAKE_JS_SRC})
vs_xml_use_internals(vs_xml)
target_include_directories(vs_xml SYSTEM PRIVATE ${node_headers})
target_link_libraries(vs_xml PRIVATE ${CMAKE_JS_LIB})
target_link_options(vs_xml PRIVATE ${addon_link_flags})
set_target_properties(vs_xml PROPERTIES PREFIX "" SUFFIX ".node")

if(MSVC AND CMAKE_JS_NODELIB_DEF)
  execute_process(COMMAND "${CMAKE_AR}" /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
endif()
