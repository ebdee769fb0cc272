// What the headers need of the compiler. It compiles in every version of C++.
#pragma once

// Without C++20 the other headers are empty, so that this error is not buried under a hundred others.
#if __cplusplus >= 202002L || (defined(_MSVC_LANG) && _MSVC_LANG >= 202002L)
#define VS_XML_HAS_CXX20 1
#else
#define VS_XML_HAS_CXX20 0
#error "vs-xml needs C++20: compile with -std=c++20, or with /std:c++20 for MSVC"
#endif

// Marks the functions that a shared library exports: those that the headers call or offer.
#if !defined(VS_XML_BUILDING_SHARED)
#define VS_XML_API
#elif defined(_WIN32)
#define VS_XML_API __declspec(dllexport)
#else
#define VS_XML_API __attribute__((visibility("default")))
#endif
