// Compiled once for each instruction set, with IQFLOW_ISA naming it.
#include "arithmetic.h"
#include "fir.h"
#include "gmsk.h"
#include "integers.h"
#include "items/elementwise.h"
#include "items/frames.h"
#include "items/rearrange.h"
#include "kernels.h"
#include "links/clock.h"
#include "links/demap.h"
#include "links/equaliser.h"
#include "links/viterbi.h"
#include "noise.h"
#include "resample.h"
#include "search.h"
#include "statistics.h"
#include "tail.h"

#define QUOTE(name) #name
#define TABLE(isa) const iqflow::Kernels iqflow::isa##Kernels = {QUOTE(isa),
#define BEGIN_TABLE(isa) TABLE(isa)

BEGIN_TABLE(IQFLOW_ISA)
  ::widen, ::narrow,
  ::gain, ::scale, ::mix, ::rotate, ::rotateShort, ::polar, ::noise, ::power, ::moments, ::zeros, ::correlate,
  ::discriminate, ::fir, ::firComplex, ::resample, ::detectGmsk, ::transform, ::addTail, ::searchCarriers,
  ::map, ::combine, ::fromPolar, ::allFinite, ::move, ::lookUp, ::packBits, ::logic, ::convert,
  ::transformFrames, ::foldFrames, ::sumFrames, ::peakFrames,
  ::nearest, ::softBits, ::viterbi, ::recoverClock, ::equalise,
};
