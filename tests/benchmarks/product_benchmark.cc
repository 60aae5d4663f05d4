// The 8-bit product of the networks beside those of oneDNN and XNNPACK, on the
// sizes of Whisper's base encoder. Ours also rounds its inputs.

#include <benchmark/benchmark.h>
#include <xnnpack.h>

#include <dnnl.hpp>
#include <vector>

#include "acoustic/neural/float_factor.h"
#include "acoustic/neural/linear.h"
#include "acoustic/neural/matrix.h"

namespace lexivox {
namespace {

constexpr int64_t kNumFrames = 360;

template <class Work>
void TimeProduct(benchmark::State& state, const Work& work) {
  for ([[maybe_unused]] auto each : state) work();
  state.counters["multiply-adds"] = {
      static_cast<double>(kNumFrames * state.range(0) * state.range(1)),
      benchmark::Counter::kIsIterationInvariantRate};
}

void OursInBytes(benchmark::State& state) {
  const RowMatrix inputs = RowMatrix::Random(kNumFrames, state.range(0));
  const RowMatrix weights = RowMatrix::Random(state.range(1), state.range(0));
  const Linear layer(weights, std::vector<float>(weights.rows()));
  RowMatrix outputs(kNumFrames, weights.rows());
  ByteRows rounded;
  TimeProduct(
      state, [&] { layer.Apply(inputs, Outcome::kStored, outputs, &rounded); });
}

void OursInFloats(benchmark::State& state) {
  const RowMatrix inputs = RowMatrix::Random(kNumFrames, state.range(0));
  const RowMatrix weights = RowMatrix::Random(state.range(0), state.range(1));
  RowMatrix outputs(kNumFrames, weights.cols());
  FloatFactor factor;
  factor.Set(weights);
  TimeProduct(state,
              [&] { factor.Multiply(inputs, Outcome::kStored, outputs); });
}

// With its weights in the layout that it likes best. Set OMP_NUM_THREADS to 1.
void OneDnn(benchmark::State& state) {
  using Memory = dnnl::memory;
  using Type = Memory::data_type;
  const dnnl::engine engine(dnnl::engine::kind::cpu, 0);
  dnnl::stream stream(engine);
  const auto shape = [](int64_t num_rows, int64_t num_columns, Type type) {
    return Memory::desc({num_rows, num_columns}, type, Memory::format_tag::any);
  };
  const dnnl::inner_product_forward::primitive_desc plan(
      {dnnl::prop_kind::forward_inference,
       shape(kNumFrames, state.range(0), Type::u8),
       shape(state.range(1), state.range(0), Type::s8),
       shape(kNumFrames, state.range(1), Type::f32)},
      engine);
  const std::unordered_map<int, Memory> arguments = {
      {DNNL_ARG_SRC, Memory(plan.src_desc(), engine)},
      {DNNL_ARG_WEIGHTS, Memory(plan.weights_desc(), engine)},
      {DNNL_ARG_DST, Memory(plan.dst_desc(), engine)}};
  for (const auto& [role, memory] : arguments)
    std::fill_n(static_cast<char*>(memory.get_data_handle()),
                memory.get_desc().get_size(), 1);
  const dnnl::inner_product_forward product(plan);
  TimeProduct(state, [&] { product.execute(stream, arguments); });
}

void Xnnpack(benchmark::State& state) {
  const size_t num_inputs = state.range(0);
  const size_t num_outputs = state.range(1);
  const std::vector<int8_t> weights(num_inputs * num_outputs, 1);
  const std::vector<int8_t> inputs(kNumFrames * num_inputs + XNN_EXTRA_BYTES);
  std::vector<int8_t> outputs(kNumFrames * num_outputs);
  xnn_operator_t product = nullptr;
  if (xnn_initialize(nullptr) != xnn_status_success ||
      xnn_create_fully_connected_nc_qs8(num_inputs, num_outputs, num_inputs,
                                        num_outputs, 0, 1, 1, weights.data(),
                                        nullptr, 0, 1000, INT8_MIN, INT8_MAX, 0,
                                        &product) != xnn_status_success ||
      xnn_setup_fully_connected_nc_qs8(product, kNumFrames, inputs.data(),
                                       outputs.data(),
                                       nullptr) != xnn_status_success)
    return state.SkipWithError("XNNPACK does not run here");
  TimeProduct(state, [&] { xnn_run_operator(product, nullptr); });
  xnn_delete_operator(product);
}

void EncoderSizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->Args({512, 2048})
      ->Args({2048, 512})
      ->Unit(benchmark::kMillisecond);
}

BENCHMARK(OursInBytes)->Apply(EncoderSizes);
BENCHMARK(OursInFloats)->Apply(EncoderSizes);
BENCHMARK(OneDnn)->Apply(EncoderSizes);
BENCHMARK(Xnnpack)->Apply(EncoderSizes);

}  // namespace
}  // namespace lexivox

BENCHMARK_MAIN();
