// Stands in for rtl_tcp and a dongle. It hears a station at 100.3 MHz that sends 1 kHz in mono, and prints each command.
import { createServer } from "node:net";

const option = (name) => process.argv[process.argv.indexOf(name) + 1];

createServer((socket) => {
  const settings = {};
  let [commands, phase, sample] = [Buffer.alloc(0), 0, 0];
  socket.on("error", () => {}).on("close", () => process.exit());
  socket.write(Buffer.from("RTL0\0\0\0\x05\0\0\0\x1d", "latin1"));
  socket.on("data", (bytes) => {
    for (commands = Buffer.concat([commands, bytes]); commands.length >= 5; commands = commands.subarray(5)) {
      settings[commands[0]] = commands.readInt32BE(1);
      process.stdout.write(`${commands[0]}=${settings[commands[0]]} `);
    }
  });
  setInterval(() => {
    const { 1: tuned, 2: rate } = settings;
    if (!tuned || socket.writableLength > 0) return;
    const bytes = Buffer.alloc(rate / 25, 128);
    for (let i = 0; i < bytes.length && Math.abs(100.3e6 - tuned) < rate / 2; i += 2) {
      phase += (2 * Math.PI * (100.3e6 - tuned + 37.5e3 * Math.sin((2 * Math.PI * 1e3 * sample++) / rate))) / rate;
      bytes.set([128 + 90 * Math.cos(phase), 128 + 90 * Math.sin(phase)], i);
    }
    socket.write(bytes);
  }, 10);
}).listen(Number(option("-p")), option("-a"));
