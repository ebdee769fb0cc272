// The configuration that goes with the headers of the npm package, for code that only reads documents.
#pragma once

#ifndef VS_XML_NS
#define VS_XML_NS xml
#endif
// That of the prebuilt binaries. `view` reports a document of the other layout as an error.
#ifndef VS_XML_LAYOUT
#define VS_XML_LAYOUT 0
#endif

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define VS_XML_NO_EXCEPT 0
#else
#define VS_XML_NO_EXCEPT 1
#endif
#define VS_XML_NO_ASSERT 0
#define VS_XML_RECORD_SIZE (VS_XML_LAYOUT == 0 ? 20 : 15)
#define VS_XML_RECORD_ALIGNMENT (VS_XML_LAYOUT == 0 ? 4 : 1)
