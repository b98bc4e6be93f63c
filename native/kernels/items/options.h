// The options of the kernels on items. Each enum has its order in native/items.ts too.
#pragma once
#include <cstddef>
#include <cstdint>

namespace iqflow {

enum class Map { absolute, square, root, limit, offset, weigh, magnitude, phase };
enum class Combine { add, subtract, multiply, divide, maximum, minimum, multiplyComplex, multiplyConjugate, divideComplex };
enum class Logic { all, any, odd };
enum class Element { real, uint8, int8, int16, int32 };

// Each run is three numbers of bytes: where to, where from (negative for zeros), and how many.
struct Moves {
  const int32_t* runs;
  size_t count, outStride, inStride;
};

constexpr size_t kConvertBatch = 256;

struct Conversion {
  Element to, from;
  double scale, offset, least, most;
};

struct FramePlan {
  // A frame is taken as a table of so many rows, if that is not 1.
  size_t size, rows;
  const float *window, *twiddles;
  const int32_t* places;
  float* scratch;
};

static inline bool isLargePower(size_t size) { return size >= 64 && (size & (size - 1)) == 0; }

}  // namespace iqflow
