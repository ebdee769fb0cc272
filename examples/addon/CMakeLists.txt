cmake_minimum_required(VERSION 3.20)
project(count LANGUAGES CXX)

execute_process(COMMAND node -p "require('vs-xml/cpp').includeDir + ';' + require('node-api-headers').include_dir"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE headers OUTPUT_STRIP_TRAILING_WHITESPACE
  COMMAND_ERROR_IS_FATAL ANY)

add_library(count MODULE count.cpp ${CMAKE_JS_SRC})
target_compile_features(count PRIVATE cxx_std_20)
target_include_directories(count PRIVATE ${headers})
target_link_libraries(count PRIVATE ${CMAKE_JS_LIB})
set_target_properties(count PROPERTIES PREFIX "" SUFFIX ".node")
if(APPLE)
  target_link_options(count PRIVATE -undefined dynamic_lookup)
endif()
