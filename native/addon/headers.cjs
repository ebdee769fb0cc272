// Prints the folders of Node-API's headers, one a line, for CMake and Meson.
const { dirname, join } = require('node:path')

const folderOf = (name) => dirname(require.resolve(`${name}/package.json`, { paths: [__dirname, process.cwd()] }))
const folders = [folderOf('node-addon-api'), join(folderOf('node-api-headers'), 'include')]
console.log(folders.join('\n').replaceAll('\\', '/'))
