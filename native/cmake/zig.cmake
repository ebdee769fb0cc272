# A toolchain file for `zig c++`. VS_XML_ZIG names the program and VS_XML_ZIG_TARGET the triple, as in aarch64-linux-musl.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES VS_XML_ZIG VS_XML_ZIG_TARGET)

string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "${VS_XML_ZIG_TARGET}")
if(VS_XML_ZIG_TARGET MATCHES "-windows")
  set(CMAKE_SYSTEM_NAME Windows)
elseif(VS_XML_ZIG_TARGET MATCHES "-macos")
  set(CMAKE_SYSTEM_NAME Darwin)
  # CMake insists on this tool, which only an installation would run.
  set(CMAKE_INSTALL_NAME_TOOL true)
else()
  set(CMAKE_SYSTEM_NAME Linux)
endif()

set(CMAKE_CXX_COMPILER "${VS_XML_ZIG}" c++ -target ${VS_XML_ZIG_TARGET})
set(CMAKE_USER_MAKE_RULES_OVERRIDE "${CMAKE_CURRENT_LIST_DIR}/zig-rules.cmake")

# Zig compiles its own libc++ anew for each kind of link, which takes a minute, so no probe links.
set(CMAKE_CXX_COMPILER_ID_FLAGS_ALWAYS -c)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(VS_XML_HAS_THREADS ON CACHE INTERNAL "")
set(VS_XML_HAS_STD_PRINT OFF CACHE INTERNAL "")
