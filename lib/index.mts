// One CommonJS copy serves both module systems, so `import` and `require` give the same classes.
export * from './index.js'
