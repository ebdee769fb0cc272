# What the compiler and the system can do. native/cmake/probes.cmake asks the same questions.
compiler_version = compiler.version().split('.')
config.set('VS_XML_COMPILER', '@0@ @1@.@2@'.format(compiler.get_id().split('-')[0], compiler_version[0], compiler_version[1]))

# Each kind of linker has its own way to drop unused code, and to leave Node-API to the process.
linker_id = compiler.get_linker_id()
if get_option('wasm')
  linker_id = 'wasm'
elif linker_id.startswith('ld64')
  linker_id = 'ld64'
elif linker_id.startswith('ld.')
  linker_id = 'ld'
elif linker_id.endswith('link')
  linker_id = 'link'
endif

flags = {'common': [], 'guards': [], 'noexcept': [], 'avx512': [], 'avx2': [], 'sse2': [], 'neon': [], 'simd128': []}
addon_link_flags = []
foreach line : fs.read('flags.txt').strip().split('\n')
  words = line.split()
  listed = line.replace(words[0] + ' ' + words[1] + ' ', '').split()
  if words[0] == linker_id
    addon_link_flags += listed
  elif words[0] == compiler.get_argument_syntax() and (words[1] != 'noexcept' or get_option('noexcept'))
    flags += {words[1]: flags[words[1]] + compiler.get_supported_arguments(listed)}
  endif
endforeach
# WebAssembly keeps return addresses out of its memory, so it needs no guards for them.
compile_flags = flags['common'] + (get_option('wasm') ? [] : flags['guards']) + flags['noexcept']

# Checks do not get the project's cpp_std.
standard = compiler.get_argument_syntax() == 'msvc' ? '/std:c++20' : '-std=c++20'

kernels = []
foreach kernel : ['avx512', 'avx2', 'sse2', 'neon', 'simd128']
  has_kernel = compiler.compiles(fs.read(kernel + '.cpp'), args: [standard] + flags[kernel], name: kernel)
  config.set10('VS_XML_HAS_' + kernel.to_upper(), has_kernel)
  kernels += has_kernel ? [kernel] : []
endforeach
kernels += 'portable'

# These would bring the locales into the WebAssembly module, and nearly double its size.
has_std_format = not get_option('wasm') and compiler.compiles(fs.read('std_format.cpp'), args: standard, name: 'std::format')
has_std_print = not get_option('wasm') and compiler.links(fs.read('std_print.cpp'), args: standard, name: 'std::print')
config.set10('VS_XML_HAS_STD_FORMAT', has_std_format)
config.set10('VS_XML_HAS_STD_PRINT', has_std_print)
has_threads = compiler.links(fs.read('threads.cpp'), args: standard, name: 'threads without a flag')
thread_flags = has_threads or get_option('wasm') or compiler.get_argument_syntax() == 'msvc' ? [] : ['-pthread']

config.set10('VS_XML_HAS_MMAP', compiler.has_header('sys/mman.h'))
config.set10('VS_XML_HAS_MADVISE', compiler.has_function('madvise', prefix: '#include <sys/mman.h>'))
config.set10('VS_XML_HAS_FILE_OWNER', compiler.has_member('struct stat', 'st_uid', prefix: '#include <sys/stat.h>'))

layout_probe = {
  'prefix': '#include <vs-xml/layout.hpp>',
  'args': [
    standard,
    '-DVS_XML_LAYOUT=' + get_option('binlayout').to_string(),
    '-I' + meson.current_source_dir(),
    '-I' + meson.project_source_root() / 'native/include',
  ],
}
config.set('VS_XML_RECORD_SIZE', compiler.sizeof('probe::detail::Cell', kwargs: layout_probe))
config.set('VS_XML_RECORD_ALIGNMENT', compiler.alignment('probe::detail::Cell', kwargs: layout_probe))

# A cross build cannot ask the processor, so it tests the kernels that every one of its kind runs.
runnable = ''
if get_option('tests') and not meson.is_cross_build()
  sources_folder = '-I' + meson.project_source_root() / 'native/src'
  runnable = compiler.run(fs.read('kernels.cpp'), args: [standard, sources_folder], name: 'kernels').stdout()
endif
test_kernels = []
foreach kernel : kernels
  test_kernels += not kernel.startswith('avx') or runnable.contains(kernel) ? [kernel] : []
endforeach
