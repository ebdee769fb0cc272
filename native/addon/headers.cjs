// Prints the folders of Node-API's headers, one a line, for CMake and Meson.
const { dirname, join } = require('node:path')

// In an installed package, scripts/build-addon.mjs fetches them into build-tools.
const paths = [join(__dirname, '..', '..', 'build-tools'), process.cwd()]
const folderOf = (name) => dirname(require.resolve(`${name}/package.json`, { paths }))
const folders = [folderOf('node-addon-api'), join(folderOf('node-api-headers'), 'include')]
console.log(folders.join('\n').replaceAll('\\', '/'))
