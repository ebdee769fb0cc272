project('consumer', 'cpp', default_options: ['cpp_std=c++20'])

way = get_option('way')
if way == 'fallback'
  vs_xml = dependency(
    'vs-xml',
    version: '>=0.1',
    fallback: 'vs-xml',
    default_options: ['ns=fallback', 'binlayout=1', 'utils=false'],
  )
  parent = static_library('parent', 'parent.cpp', dependencies: vs_xml, install: true)
  import('pkgconfig').generate(parent)
elif way == 'cmake-subproject'
  cmake = import('cmake')
  options = cmake.subproject_options()
  options.add_cmake_defines({
    'CMAKE_BUILD_TYPE': 'None',
    'VS_XML_NS': 'defined_here',
    'VS_XML_LAYOUT': 1,
    'VS_XML_UTILS': false,
    'VS_XML_USE_FMT': false,
    'VS_XML_NO_EXCEPT': true,
    'VS_XML_NO_ASSERT': true,
  })
  vs_xml = cmake.subproject('vs-xml', options: options).dependency('vs-xml')
else
  vs_xml = dependency('vs-xml', version: '>=0.1', method: way)
endif

executable('consumer', 'main.cpp', dependencies: vs_xml)
