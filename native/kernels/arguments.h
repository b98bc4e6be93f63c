// Checked access to the arguments of a call from JavaScript.
#pragma once
#include <napi.h>

#include <cmath>
#include <cstdint>
#include <string>

#include "kernels.h"

namespace iqflow {

using Call = const Napi::CallbackInfo&;

// Each function is bound to the table of one instruction set.
inline const Kernels& kernels(Call info) { return *static_cast<const Kernels*>(info.Data()); }

template <typename T>
struct Span {
  T* data;
  size_t size;
};

template <typename T>
Span<T> arrayAt(const Napi::CallbackInfo& info, size_t position, napi_typedarray_type wanted, const char* kind) {
  napi_typedarray_type type;
  size_t size;
  void* data;
  // One Node-API call gives the type, length and address; the wrapper classes would make three.
  if (napi_get_typedarray_info(info.Env(), info[position], &type, &size, &data, nullptr, nullptr) != napi_ok ||
      type != wanted) {
    throw Napi::TypeError::New(info.Env(), "argument " + std::to_string(position + 1) + " must be a " + kind);
  }
  return {static_cast<T*>(data), size};
}

inline Span<float> floatsAt(const Napi::CallbackInfo& info, size_t position) {
  return arrayAt<float>(info, position, napi_float32_array, "Float32Array");
}

inline Span<uint8_t> bytesAt(const Napi::CallbackInfo& info, size_t position) {
  return arrayAt<uint8_t>(info, position, napi_uint8_array, "Uint8Array");
}

inline Span<double> doublesAt(const Napi::CallbackInfo& info, size_t position) {
  return arrayAt<double>(info, position, napi_float64_array, "Float64Array");
}

inline Span<int32_t> integersAt(const Napi::CallbackInfo& info, size_t position) {
  return arrayAt<int32_t>(info, position, napi_int32_array, "Int32Array");
}

// An array of any of the kinds that streams use.
struct Items {
  uint8_t* data;
  size_t size, bytes;
  Element element;
};

inline Items itemsAt(const Napi::CallbackInfo& info, size_t position) {
  napi_typedarray_type type;
  size_t size;
  void* data;
  if (napi_get_typedarray_info(info.Env(), info[position], &type, &size, &data, nullptr, nullptr) == napi_ok) {
    uint8_t* const bytes = static_cast<uint8_t*>(data);
    if (type == napi_float32_array) return {bytes, size, 4 * size, Element::real};
    if (type == napi_uint8_array) return {bytes, size, size, Element::uint8};
    if (type == napi_int8_array) return {bytes, size, size, Element::int8};
    if (type == napi_int16_array) return {bytes, size, 2 * size, Element::int16};
    if (type == napi_int32_array) return {bytes, size, 4 * size, Element::int32};
  }
  throw Napi::TypeError::New(info.Env(), "argument " + std::to_string(position + 1) + " must be a stream's array");
}

inline double numberAt(const Napi::CallbackInfo& info, size_t position) {
  double value;
  if (napi_get_value_double(info.Env(), info[position], &value) != napi_ok) {
    throw Napi::TypeError::New(info.Env(), "argument " + std::to_string(position + 1) + " must be a number");
  }
  return value;
}

inline void require(const Napi::CallbackInfo& info, bool holds, const char* otherwise) {
  if (!holds) throw Napi::RangeError::New(info.Env(), otherwise);
}

inline uint64_t wholeAt(const Napi::CallbackInfo& info, size_t position, double least, double most) {
  const double value = numberAt(info, position);
  require(info, value >= least && value <= most && value == std::floor(value), "a whole number is out of range");
  return static_cast<uint64_t>(value);
}

// A struct of doubles that JavaScript holds as an array.
template <typename State>
State& stateAt(const Napi::CallbackInfo& info, size_t position) {
  const auto state = doublesAt(info, position);
  require(info, state.size * sizeof(double) == sizeof(State), "the state has the wrong size");
  return *reinterpret_cast<State*>(state.data);
}

}  // namespace iqflow
