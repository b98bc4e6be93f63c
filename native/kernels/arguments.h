// Checked access to the arguments of a call from JavaScript.
#pragma once
#include <napi.h>

#include <cmath>
#include <cstdint>
#include <string>

namespace iqflow {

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

}  // namespace iqflow
