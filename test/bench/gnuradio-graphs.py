"""GNU Radio's side of the comparison. Reads a JSON job a line, and answers each with a line."""
import json
import sys
import time

import numpy as np
import pmt
from gnuradio import analog, blocks, channels, digital, filter, gr, pdu


class NumpyRotate(gr.sync_block):
    def __init__(self, phase):
        gr.sync_block.__init__(self, "rotate", [np.complex64], [np.complex64])
        self.factor = np.complex64(np.exp(1j * phase))

    def work(self, inputs, outputs):
        np.multiply(inputs[0], self.factor, out=outputs[0])
        return len(outputs[0])


def with_noise(top, noise, step):
    add = blocks.add_cc()
    top.connect(noise, (add, 1))
    return [blocks.rotator_cc(2 * np.pi * step), add]


def fm(translate, audio):
    return lambda top, p: [
        *translate(p),
        analog.quadrature_demod_cf(1),
        audio(5, p["audio"]),
    ]


def xlating(p):
    return [filter.freq_xlating_fir_filter_ccf(8, p["taps"], p["step"], 1)]


def rotated(low_pass):
    return lambda p: [blocks.rotator_cc(-2 * np.pi * p["step"]), low_pass(8, p["taps"])]


CHAINS = {
    "multiply_const_cc": lambda top, p: [blocks.multiply_const_cc(np.exp(1j * a)) for a in p["phases"]],
    "NumPy blocks": lambda top, p: [NumpyRotate(a) for a in p["phases"]],
    "fir_filter_ccf": lambda top, p: [filter.fir_filter_ccf(1, p["taps"])],
    "fft_filter_ccf": lambda top, p: [filter.fft_filter_ccf(1, p["taps"])],
    "fft_filter_ccc": lambda top, p: [filter.fft_filter_ccc(1, p["taps"])],
    "channel_model": lambda top, p: [channels.channel_model(p["noise"], p["step"])],
    "rotator, noise_source": lambda top, p: with_noise(top, analog.noise_source_c(analog.GR_GAUSSIAN, p["noise"]), p["step"]),
    "rotator, fastnoise_source": lambda top, p: with_noise(top, analog.fastnoise_source_c(analog.GR_GAUSSIAN, p["noise"]), p["step"]),
    "freq_xlating_fir_filter": fm(xlating, filter.fir_filter_fff),
    "rotator, fir_filter": fm(rotated(filter.fir_filter_ccf), filter.fir_filter_fff),
    "rotator, fft_filter": fm(rotated(filter.fft_filter_ccf), filter.fir_filter_fff),
    "gmsk_demod": lambda top, p: [digital.gmsk_demod(4)],
}


def stream(job):
    """Writes one pass of the input to `output`, or else gives the samples a second of the input on repeat."""
    top = gr.top_block()
    source = blocks.file_source(gr.sizeof_gr_complex, job["input"], "output" not in job)
    chain = CHAINS[job["way"]](top, job["params"])
    size = job["itemSize"]
    sink = blocks.file_sink(size, job["output"]) if "output" in job else blocks.null_sink(size)
    top.connect(source, *chain, sink)
    if "output" in job:
        top.run()
        return sink.close()
    top.start()
    time.sleep(job["warmUp"])
    before, start = source.nitems_written(0), time.perf_counter()
    time.sleep(job["window"])
    rate = (source.nitems_written(0) - before) / (time.perf_counter() - start)
    top.stop()
    top.wait()
    return rate


def messages(job):
    """Messages a second through ten C++ blocks that pass each on. They are queued before the clock starts."""
    top = gr.top_block()
    key, count = pmt.intern("kind"), 50_000
    chain = [pdu.pdu_filter(key, key) for _ in range(10)]
    sink = blocks.message_debug()
    for first, second in zip(chain, chain[1:]):
        top.msg_connect(first, "pdus", second, "pdus")
    top.msg_connect(chain[-1], "pdus", sink, "store")
    message = pmt.cons(pmt.dict_add(pmt.make_dict(), key, key), pmt.make_u8vector(1, 0))
    first, port = chain[0].to_basic_block(), pmt.intern("pdus")
    for _ in range(count):
        first._post(port, message)
    start = time.perf_counter()
    top.start()
    while sink.num_messages() < count:
        if time.perf_counter() - start > 60:
            raise RuntimeError("messages were lost")
        time.sleep(0.002)
    rate = count / (time.perf_counter() - start)
    top.stop()
    top.wait()
    return rate


for line in sys.stdin:
    job = json.loads(line)
    print("=", json.dumps((messages if job["way"] == "pdu_filter" else stream)(job)), flush=True)
