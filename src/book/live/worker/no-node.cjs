// Stands in for the modules with which danfojs-node reads and writes files.
function refuse() {
  throw new Error("danfojs needs Node to read or write a file. Download the notebook, and run this cell in Jupyter.");
}
module.exports = new Proxy(refuse, { get: (_, key) => (key === "__esModule" ? false : refuse) });
