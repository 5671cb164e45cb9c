// Loaded into every process and thread under test. It notes and stops each try at the network.
const { appendFileSync } = process.getBuiltinModule('node:fs');
const { basename } = process.getBuiltinModule('node:path');
const [dgram, dns, net] = ['dgram', 'dns', 'net'].map((name) => process.getBuiltinModule(name));

const note = (line) => appendFileSync(process.env.NETWORK_LOG, `${line}\n`);

function forbid(owner, name, isHarmless = () => false) {
  const original = owner[name];
  owner[name] = function (...args) {
    if (isHarmless(...args)) return original.apply(this, args);
    note(`network ${name}`);
    throw new Error('The network is forbidden.');
  };
}

forbid(globalThis, 'fetch');
forbid(net.Socket.prototype, 'connect');
forbid(dgram.Socket.prototype, 'send');
for (const resolver of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype]) {
  // Listening "looks up" an address that is already a number.
  for (const name of Object.keys(resolver).filter((key) => /^(lookup|resolve|reverse)/.test(key)))
    forbid(resolver, name, (host) => name === 'lookup' && net.isIP(host));
}

const { isMainThread } = process.getBuiltinModule('node:worker_threads');
note(`guarded ${isMainThread ? basename(process.argv[1] ?? 'node') : 'thread'}`);
