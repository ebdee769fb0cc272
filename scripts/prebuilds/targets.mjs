/** The platforms that the package ships a binary for, each with Zig's name for it. */
export const targets = {
  'linux-x64-glibc': 'x86_64-linux-gnu.2.17',
  'win32-x64': 'x86_64-windows-gnu',
  'linux-arm64-glibc': 'aarch64-linux-gnu.2.17',
  'darwin-arm64': 'aarch64-macos.11.0',
  'linux-x64-musl': 'x86_64-linux-musl',
  'linux-arm64-musl': 'aarch64-linux-musl',
  'darwin-x64': 'x86_64-macos.11.0',
}
