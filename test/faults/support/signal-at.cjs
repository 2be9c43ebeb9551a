// Preloaded into every thread of the built command. Sends the process SIGNAL_NAME just before
// the first call whose description, such as "renameSync /path/of/target", matches SIGNAL_AT.
const fs = require('node:fs')

const moment = new RegExp(process.env.SIGNAL_AT)
let isSent = false
for (const name of ['writevSync', 'writeSync', 'renameSync', 'unlinkSync']) {
  const real = fs[name]
  fs[name] = (...args) => {
    if (!isSent && moment.test(`${name} ${args[name === 'renameSync' ? 1 : 0]}`)) {
      isSent = true
      process.kill(process.pid, process.env.SIGNAL_NAME)
    }
    return real(...args)
  }
}
