#!/usr/bin/env node
// Stands in for node-gyp under prebuildify, which expects the addon in build/Release of the current folder.
// The arguments name a Node version, which a Node-API addon has no use for.
import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const { ZIG: zig, VS_XML_ZIG_TARGET: triple } = process.env
const definitions = {
  CMAKE_TOOLCHAIN_FILE: path('../../native/cmake/zig.cmake'),
  CMAKE_UNITY_BUILD: 'ON',
  CMAKE_UNITY_BUILD_BATCH_SIZE: 32,
  VS_XML_ZIG: zig,
  VS_XML_ZIG_TARGET: triple,
  VS_XML_USE_FMT: 'OFF',
}
const options = Object.entries(definitions).map(([name, value]) => `--CD${name}=${value}`)
const { status } = spawnSync(
  process.execPath,
  [path('../build-addon.mjs'), '--out', resolve('build'), ...options],
  {
    stdio: 'inherit',
  },
)
process.exit(status ?? 1)
