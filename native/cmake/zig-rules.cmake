# Where Zig differs from the Clang that CMake takes it for.
set(CMAKE_CXX_ARCHIVE_CREATE "\"${VS_XML_ZIG}\" ar qcs <TARGET> <OBJECTS>")
set(CMAKE_CXX_ARCHIVE_APPEND "\"${VS_XML_ZIG}\" ar qs <TARGET> <OBJECTS>")
set(CMAKE_CXX_ARCHIVE_FINISH "")
set(CMAKE_CXX_CREATE_SHARED_MODULE "<CMAKE_CXX_COMPILER> -shared -O3 -s <LINK_FLAGS> -o <TARGET> <OBJECTS> <LINK_LIBRARIES>")
set(CMAKE_CXX_STANDARD_LIBRARIES_INIT "")
set(CMAKE_LINK_DEPENDS_USE_LINKER OFF)

# Zig hands -O3 to Clang as -O2, and keeps debug information and frame pointers unless told not to.
set(CMAKE_CXX_FLAGS_RELEASE_INIT "-O3 -Xclang -O3 -g0 -DNDEBUG")
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  string(APPEND CMAKE_CXX_FLAGS_RELEASE_INIT " -fomit-frame-pointer")
endif()
