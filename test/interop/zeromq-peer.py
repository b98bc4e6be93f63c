"""A GNU Radio flowgraph that sends tagged samples over ZeroMQ and reports, as JSON, what comes back.

Usage: zeromq-peer.py pubsub|pushpull TYPE tags|plain REPLY_ADDRESS. It prints its own address, and starts sending when
it reads a line.
"""
import json
import sys
import time

import numpy as np
import pmt
from gnuradio import blocks, gr, zeromq

pattern, kind, tagging, reply = sys.argv[1:]
COUNT = 50000
dtype, suffix = {"complex": (np.complex64, "c"), "real": (np.float32, "f"), "byte": (np.uint8, "b")}[kind]
ramp = np.arange(COUNT)
samples = (ramp * (1 - 0.5j) if kind == "complex" else ramp).astype(dtype)
values = {
    "flag": pmt.PMT_T,
    "nothing": pmt.PMT_NIL,
    "text": pmt.intern("héllo"),
    "small": pmt.from_long(-5),
    "large": pmt.from_long(2**40),
    "unsigned": pmt.from_uint64(2**63 + 1),
    "rx_freq": pmt.from_double(908e6),
    "gain": pmt.from_complex(1 - 2j),
    "rx_time": pmt.make_tuple(pmt.from_uint64(7), pmt.from_double(0.25)),
    "pair": pmt.cons(pmt.from_long(1), pmt.from_double(2.5)),
    "fields": pmt.to_pmt({"a": 1, "b": {"c": [1, "x"]}}),
    "bytes": pmt.init_u8vector(2, [1, 255]),
    "taps": pmt.init_c32vector(1, [1 + 2j]),
    "time": pmt.from_double(3),
}
tags = [
    gr.tag_utils.python_to_tag((i * 3846, pmt.intern(key), value, pmt.intern("peer")))
    for i, (key, value) in enumerate(values.items())
]

size, tagged, anywhere = samples.itemsize, tagging == "tags", "tcp://127.0.0.1:*"
if pattern == "pubsub":
    sender = zeromq.pub_sink(size, 1, anywhere, 100, tagged, -1, "iq")
    receiver = zeromq.sub_source(size, 1, reply, 100, tagged, -1, "iq")
else:
    sender = zeromq.push_sink(size, 1, anywhere, 100, tagged)
    receiver = zeromq.pull_source(size, 1, reply, 100, tagged)
source = getattr(blocks, f"vector_source_{suffix}")(samples.tolist(), False, 1, tags)
sink = getattr(blocks, f"vector_sink_{suffix}")()
graph = gr.top_block()
graph.connect(source, sender)
graph.connect(receiver, sink)

print(sender.last_endpoint(), flush=True)
sys.stdin.readline()
graph.start()
deadline = time.time() + 60
while sink.nitems_read(0) < COUNT and time.time() < deadline:
    time.sleep(0.02)
time.sleep(0.1)
graph.stop()
graph.wait()


def exactly(tag):
    return [tag.offset, *(pmt.serialize_str(part).hex() for part in (tag.key, tag.value, tag.srcid))]


ours = [tag for tag in sink.tags() if str(tag.key) not in values]
report = {
    "same": np.array_equal(np.array(sink.data(), dtype), samples),
    "sent": [exactly(tag) for tag in tags],
    "returned": [exactly(tag) for tag in sink.tags() if str(tag.key) in values],
    "others": {str(tag.key): [tag.offset, repr(pmt.to_python(tag.value))] for tag in ours},
}
print(json.dumps(report), flush=True)
