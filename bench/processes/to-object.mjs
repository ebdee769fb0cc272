// Prints the seconds that making objects of a message takes, as geometric means, alone and with the parse.
import { parse } from '../../dist/index.mjs'
import { messages } from '../support/corpus.mjs'
import { geometricMean, seconds } from '../support/measure.mjs'

const mean = (inputs, work) => geometricMean(inputs.map((input) => seconds(() => work(input))))
// Every other one, since each figure is measured many times.
const inputs = messages()
  .filter((_, index) => index % 2 === 0)
  .map(({ bytes }) => bytes)
const documents = inputs.map((bytes) => parse(bytes))
console.log(
  JSON.stringify({
    '`toObject`': mean(documents, (document) => document.toObject()),
    '`parse` and `toObject`': mean(inputs, (bytes) => parse(bytes).toObject()),
  }),
)
