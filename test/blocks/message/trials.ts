const every = (step, value) => Array.from({ length: 9 }, (_, k) => ({ time: step * k + 1234, value: value(k) }));

export default {
  "message.unique": () => ({ messages: { in: [0, 1e6, 5e6].map((time) => ({ time, value: { hex: "00" } })) } }),
  "message.to_stream": (seed) => ({
    params: { rate: "10 kHz", gap: 2, capacity: 2 },
    messages: { in: every(7e5, (k) => ({ k, payload: "abcdefghijklmnopqrstuvw".slice(0, 3 * k + seed) })) },
  }),
};
