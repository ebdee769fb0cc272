// Stands in for the real configuration while the build measures the layout's types.
#pragma once

#define VS_XML_NS probe
#define VS_XML_RECORD_SIZE sizeof(Cell)
#define VS_XML_RECORD_ALIGNMENT alignof(Cell)
