// Rapp's model of a solid-state amplifier: y = x / (1 + (|x| / saturation)^(2p))^(1 / 2p).
#include <napi.h>

#include <cmath>

namespace {

Napi::Float32Array floatsAt(const Napi::CallbackInfo& info, size_t position) {
  const Napi::Value value = info[position];
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != napi_float32_array) {
    throw Napi::TypeError::New(info.Env(), "samples must be a Float32Array");
  }
  return value.As<Napi::Float32Array>();
}

// rapp(y, x, saturation, p), on interleaved complex samples.
void rapp(const Napi::CallbackInfo& info) {
  Napi::Float32Array out = floatsAt(info, 0);
  Napi::Float32Array in = floatsAt(info, 1);
  const double saturation = info[2].As<Napi::Number>();
  const double p = info[3].As<Napi::Number>();
  const size_t length = in.ElementLength();
  if (out.ElementLength() != length || length % 2 != 0) {
    throw Napi::RangeError::New(info.Env(), "the arrays must hold the same number of complex samples");
  }
  const float* x = in.Data();
  float* y = out.Data();
  for (size_t i = 0; i < length; i += 2) {
    const double re = x[i], im = x[i + 1];
    const double drive = (re * re + im * im) / (saturation * saturation);
    const double gain = std::pow(1 + std::pow(drive, p), -0.5 / p);
    y[i] = static_cast<float>(gain * re);
    y[i + 1] = static_cast<float>(gain * im);
  }
}

Napi::Object init(Napi::Env env, Napi::Object exports) {
  exports.Set("rapp", Napi::Function::New(env, rapp));
  return exports;
}

}  // namespace

NODE_API_MODULE(rapp, init)
