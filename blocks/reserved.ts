/**
 * The types of the first release, which no plugin may take. Every later built-in gives way to a plugin's block of the
 * same type, so that adding one breaks nobody's plugin.
 */
export const RESERVED = `
adaptive.controller air.observer am.demodulator am.modulator analog.agc analog.squelch ber.meter bit.descrambler
bit.pack bit.scrambler bit.slicer bit.sync_word bit.unpack bit.whitener bpsk.demodulator bpsk.modulator burst.combiner
burst.detector burst.digitizer burst.source carrier.synchroniser channel.clock_drift channel.fading channel.model
complex.join complex.split crc.append crc.check cycle.summary cycle.window differential.decoder differential.encoder
drift.compensator envelope.meter feedback.decoder feedback.encoder file.sink file.source filter.bandpass
filter.bandstop filter.dc_blocker filter.fir filter.gaussian filter.highpass filter.iir filter.lowpass
filter.moving_average filter.rrc filter.translating fm.deemphasis fm.demodulator fm.discriminator fm.modulator
fm.preemphasis fsk.demodulator fsk.modulator gmsk.demodulator gmsk.modulator gmsk.packet_receiver hdlc.deframer
hdlc.framer math.add math.conjugate math.decibels math.gain math.magnitude math.multiply math.offset math.phase
math.power math.subtract message.delay message.from_tags message.strobe noise.source nrzi.decoder nrzi.encoder
null.sink onebit.controller packet.deframer packet.finder packet.framer phase.rotator power.meter probe
qpsk.demodulator qpsk.modulator random.source relay.gate resampler.arbitrary resampler.rational rss.comparator
rss.meter signal.source spectrum.meter stream.convert stream.decimate stream.delay stream.head stream.repeat
stream.select stream.skip stream.throttle subband.controller subband.filter subband.meter sync.correlator sync.costas
sync.pll sync.symbols tone.meter uhd.sink uhd.source vector.source zmq.sink zmq.source
`
  .trim()
  .split(/\s/);
