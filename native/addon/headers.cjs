// Prints the folder of Node-API's headers, for CMake and Meson.
const { dirname, join } = require('node:path')

// In an installed package, scripts/build-addon.mjs fetches them into build-tools.
const paths = [join(__dirname, '..', '..', 'build-tools'), process.cwd()]
const folder = join(dirname(require.resolve('node-api-headers/package.json', { paths })), 'include')
console.log(folder.replaceAll('\\', '/'))
