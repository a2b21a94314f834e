// In a kernel's worker: starts Pyodide with the course's libraries, and imports the slow ones.
// The kernel takes this file for pyodide.mjs. runtime.py writes the plan that it follows.
import plan from "./plan.js";

const address = path => new URL(path, import.meta.url).href;
const report = progress => postMessage({ progress });
let started;

export function loadPyodide() {
  return (started ??= start());
}

async function start() {
  const [pyodide, pack] = await Promise.all([boot(), plan.pack && download(address(plan.pack))]);
  report(0.5);
  if (pack) unpack(pack, pyodide.FS);
  for (const name of plan.packed) pyodide.loadedPackages[name] = "default channel";

  const needed = plan.postponed.flatMap(name => pyodide.lockfile.packages[name].depends);
  const now = [...plan.packages, ...needed.filter(name => !plan.postponed.includes(name))];
  const missing = now.filter(name => !pyodide.loadedPackages[name]);
  const failures = [];
  const wanted = [...missing, ...plan.wheels.map(address)];
  await pyodide.loadPackage(wanted, { errorCallback: message => failures.push(message) });
  if (failures.length) throw new Error(failures.join("\n"));
  report(0.7);

  // IPython runs in_browser.py as the kernel is imported.
  pyodide.registerJsModule("ccpso_later", { wheels: JSON.stringify(postpone(pyodide)) });
  pyodide.runPython("import gc; gc.disable(); import pyodide_kernel; gc.freeze(); gc.enable()");
  report(0.95);
  return pyodide;
}

async function boot() {
  const indexURL = address(plan.pyodide);
  const distribution = await import(`${indexURL}pyodide.mjs`);
  return distribution.loadPyodide({ indexURL, env: { PYTHONSTARTUP: plan.startup } });
}

async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} could not be fetched (${response.status}).`);
  const stream = response.body.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// A pack is one line of JSON, which gives each file's size, and then the files.
function unpack(pack, files) {
  let offset = pack.indexOf("\n".charCodeAt(0)) + 1;
  const sizes = JSON.parse(new TextDecoder().decode(pack.subarray(0, offset)));
  for (const [path, size] of sizes) {
    files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    files.writeFile(path, pack.subarray(offset, offset + size), { canOwn: true });
    offset += size;
  }
}

// The wheel to fetch when each postponed module is first imported. Pyodide is told that it has
// them already, so that in_browser.py alone fetches them.
function postpone(pyodide) {
  const wheels = {};
  for (const [module, path] of Object.entries(plan.laterWheels)) wheels[module] = address(path);
  for (const name of plan.postponed.filter(name => !pyodide.loadedPackages[name])) {
    const { imports, file_name } = pyodide.lockfile.packages[name];
    for (const module of imports) wheels[module] = new URL(file_name, address(plan.pyodide)).href;
    pyodide.loadedPackages[name] = "default channel";
  }
  return wheels;
}
