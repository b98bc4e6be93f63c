// VOLK and liquid-dsp behind Node-API, so that they are called as our kernels are. Each takes (out, x, taps, number).
#include <complex>
// liquid.h takes std::complex only if it is included after it.
#include <liquid/liquid.h>
#include <volk/volk.h>

#include "../../native/kernels/arguments.h"

namespace {

using Call = const Napi::CallbackInfo&;
using Complex = std::complex<float>;

struct Arguments {
  explicit Arguments(Call info)
      : out(iqflow::floatsAt(info, 0)), in(iqflow::floatsAt(info, 1)), taps(iqflow::floatsAt(info, 2)),
        number(iqflow::numberAt(info, 3)), y(reinterpret_cast<Complex*>(out.data)),
        x(reinterpret_cast<Complex*>(in.data)), n(out.size / 2) {}
  iqflow::Span<float> out, in, taps;
  float number;
  Complex *y, *x;
  size_t n;
};

template <typename Body>
void add(Napi::Object set, const char* name, Body body) {
  set[name] = Napi::Function::New(set.Env(), [body](Call info) mutable { body(Arguments(info)); });
}

Napi::Object volk(Napi::Env env) {
  Napi::Object set = Napi::Object::New(env);
  add(set, "scale", [](Arguments a) { volk_32fc_s32fc_multiply_32fc(a.y, a.x, {0.6f, 0.8f}, a.n); });
  add(set, "rotate", [](Arguments a) {
    Complex phase = 1;
    volk_32fc_s32fc_x2_rotator_32fc(a.y, a.x, std::polar<float>(1, 2 * M_PI * a.number), &phase, a.n);
  });
  add(set, "power", [](Arguments a) { volk_32fc_magnitude_squared_32f(a.out.data, a.x, a.out.size); });
  add(set, "discriminate", [turns = static_cast<Complex*>(volk_malloc(1 << 20, 64))](Arguments a) {
    volk_32fc_x2_multiply_conjugate_32fc(turns, a.x + 1, a.x, a.out.size);
    volk_32fc_s32f_atan2_32f(a.out.data, turns, 1, a.out.size);
  });
  add(set, "fir", [](Arguments a) {
    const size_t decimation = a.number;
    for (size_t k = 0; k < a.n; k++) volk_32fc_32f_dot_prod_32fc(a.y + k, a.x + k * decimation, a.taps.data, a.taps.size);
  });
  return set;
}

Napi::Object liquid(Napi::Env env) {
  Napi::Object set = Napi::Object::New(env);
  add(set, "scale", [](Arguments a) { liquid_vectorcf_mulscalar(a.x, a.n, {0.6f, 0.8f}, a.y); });
  add(set, "rotate", [nco = nco_crcf_create(LIQUID_VCO)](Arguments a) {
    nco_crcf_set_phase(nco, 0);
    nco_crcf_set_frequency(nco, 2 * M_PI * a.number);
    nco_crcf_mix_block_up(nco, a.x, a.y, a.n);
  });
  add(set, "discriminate", [demodulator = freqdem_create(0.5 / M_PI)](Arguments a) {
    freqdem_demodulate(demodulator, a.x[0], a.out.data);
    freqdem_demodulate_block(demodulator, a.x + 1, a.out.size, a.out.data);
  });
  add(set, "noise", [](Arguments a) {
    for (size_t i = 0; i < a.n; i++) crandnf(a.y + i);
  });
  add(set, "fir", [](Arguments a) {
    const size_t decimation = a.number;
    dotprod_crcf product = dotprod_crcf_create(a.taps.data, a.taps.size);
    for (size_t k = 0; k < a.n; k++) dotprod_crcf_execute(product, a.x + k * decimation, a.y + k);
    dotprod_crcf_destroy(product);
  });
  return set;
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["VOLK"] = volk(env);
  exports["liquid-dsp"] = liquid(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(rivals, initialise)
