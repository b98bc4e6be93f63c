// Building JavaScript objects from closures, and checking what they are called with.
#pragma once
#include <functional>
#include <vector>

#include "../kernels/arguments.h"

namespace iqflow {

using Call = const Napi::CallbackInfo&;

inline void method(Napi::Object object, const char* name, std::function<Napi::Value(Call)> body) {
  object[name] = Napi::Function::New(object.Env(), std::move(body), name);
}

inline void action(Napi::Object object, const char* name, std::function<void(Call)> body) {
  method(object, name, [body = std::move(body)](Call info) { return body(info), info.Env().Undefined(); });
}

inline Napi::Value number(Call info, double value) { return Napi::Number::New(info.Env(), value); }
inline Napi::Value boolean(Call info, bool value) { return Napi::Boolean::New(info.Env(), value); }

inline Napi::Value typedAt(Call info, size_t position, napi_valuetype type, const char* kind) {
  if (info[position].Type() == type) return info[position];
  throw Napi::TypeError::New(info.Env(), "argument " + std::to_string(position + 1) + " must be a " + kind);
}

inline std::string textAt(Call info, size_t position) {
  return typedAt(info, position, napi_string, "string").As<Napi::String>();
}

inline bool flagAt(Call info, size_t position) {
  return typedAt(info, position, napi_boolean, "boolean").As<Napi::Boolean>();
}

inline double boundedAt(Call info, size_t position, double least, double most) {
  const double value = numberAt(info, position);
  require(info, value >= least && value <= most, "a number is out of range");
  return value;
}

}  // namespace iqflow
