// The front end, the scoring kernels and the search, each on real speech.

#include <benchmark/benchmark.h>

#include <array>

#include "acoustic/gmm/scoring/scorer.h"
#include "decoder/model/compiled_model.h"
#include "decoder/stream/decoder_settings.h"
#include "frontend/audio/audio_file.h"
#include "frontend/features/feature_stream.h"
#include "tests/benchmarks/chosen_model.h"

namespace lexivox {
namespace {

constexpr int kBlockFrames = 16;

struct Speech {
  Speech() {
    for (const char* number : {"870", "880", "890", "920", "930"}) {
      const auto source = OpenAudioFile(
          fmt::format("/usr/share/pocketsphinx/test/data/librivox/"
                      "sense_and_sensibility_01_austen_64kb-0{}.wav",
                      number),
          IgnoreWarning);
      for (std::vector<float> block; source->Read(&block);)
        samples.insert(samples.end(), block.begin(), block.end());
    }
    FeatureStream stream(gmm.frontend);
    stream.Accept(samples);
    const FrameIndex num_frames =
        stream.num_frames() / kBlockFrames * kBlockFrames;
    Eigen::VectorXf mean = Eigen::VectorXf::Zero(gmm.frontend.mfcc.num_cepstra);
    for (FrameIndex i = 0; i < num_frames; ++i)
      mean += stream.frame(i).cepstrum / num_frames;
    features = stream.Features(0, num_frames,
                               {mean, Eigen::VectorXf::Ones(mean.size())});
  }

  CompiledModel model{std::make_shared<ModelSources>(ChosenModel()),
                      ChosenModel()};
  const GmmModel& gmm = GmmModel::Of(model.acoustic());
  DecoderSettings settings = ResolveSettings({}, model.acoustic());
  std::vector<float> samples;
  Eigen::MatrixXf features;
};

const Speech& TheSpeech() {
  static const Speech kSpeech;
  return kSpeech;
}

benchmark::Counter TimeForEach(double count) {
  return {count, benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
}

double FramesDone(const benchmark::State& state) {
  return static_cast<double>(state.iterations() * TheSpeech().features.cols());
}

void FrontEnd(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state)
    FeatureStream(TheSpeech().gmm.frontend).Accept(TheSpeech().samples);
  state.counters["frame"] = TimeForEach(FramesDone(state));
}

void Scoring(benchmark::State& state, Kernel kernel) {
  const Speech& speech = TheSpeech();
  const GaussianMixtures& mixtures = speech.gmm.mixtures;
  Scorer scorer(mixtures, speech.gmm.packed,
                speech.settings.effort.density_beam, kernel);
  for ([[maybe_unused]] auto iteration : state) {
    for (Eigen::Index frame = 0; frame < speech.features.cols();
         frame += kBlockFrames) {
      scorer.Push(speech.features.middleCols(frame, kBlockFrames));
      while (scorer.size() > 0) scorer.Pop();
    }
  }
  state.counters["frame"] = TimeForEach(FramesDone(state));
  // Of an outline, or else of the Gaussians alone: the mixing's vary with the
  // speech.
  const PackedMixtures& packed = speech.gmm.packed;
  const size_t num_products =
      2 * (packed.densities.empty() ? mixtures.means.size()
                                    : packed.fixed_gaussians.size());
  state.counters["fma"] = {
      FramesDone(state) * static_cast<double>(num_products),
      benchmark::Counter::kIsRate};
}

// With the lookahead and the senones that it asks for. A new search each time,
// so that its caches start empty as they do in use.
void Searching(benchmark::State& state) {
  const Speech& speech = TheSpeech();
  Scorer scorer(speech.gmm.mixtures, speech.gmm.packed,
                speech.settings.effort.density_beam);
  scorer.Reset(speech.gmm.packed, &speech.gmm.senone_graph);
  double num_tokens = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const std::unique_ptr<Search> search = speech.model.MakeSearch(
        speech.settings.lm_weight, speech.settings.search);
    for (Eigen::Index frame = 0; frame < speech.features.cols();
         frame += kBlockFrames) {
      state.PauseTiming();
      scorer.Push(speech.features.middleCols(frame, kBlockFrames));
      state.ResumeTiming();
      while (scorer.size() > kLookaheadFrames) search->Advance(scorer.Pop());
    }
    num_tokens += static_cast<double>(search->num_tokens());
  }
  state.counters["frame"] = TimeForEach(FramesDone(state));
  state.counters["token"] = TimeForEach(num_tokens);
  state.counters["tokens_per_frame"] = num_tokens / FramesDone(state);
}

#ifdef __x86_64__
// Independent multiply-adds on registers: the most that this core can do.
void Peak(benchmark::State& state, int num_lanes) {
  constexpr int kRounds = 100000;
  constexpr int kChains = 12;
#define MULTIPLY_ADD(kind)                                             \
  asm volatile(".irp n,0,1,2,3,4,5,6,7,8,9,10,11\nvfmadd231ps %%" kind \
               "\\n, %%" kind "\\n, %%" kind "\\n\n.endr" ::           \
                   :)
  for ([[maybe_unused]] auto iteration : state) {
    asm volatile("vzeroall");  // The one below tells the compiler what is lost.
    for (int round = 0; round < kRounds; ++round) {
      // NOLINTNEXTLINE(bugprone-branch-clone): it does not look into asm.
      if (num_lanes == 16) {
        MULTIPLY_ADD("zmm");
      } else {
        MULTIPLY_ADD("ymm");
      }
    }
    asm volatile("vzeroall" ::
                     : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6",
                       "xmm7", "xmm8", "xmm9", "xmm10", "xmm11", "xmm12",
                       "xmm13", "xmm14", "xmm15");
  }
#undef MULTIPLY_ADD
  state.counters["fma"] = {
      static_cast<double>(state.iterations()) * kRounds * kChains * num_lanes,
      benchmark::Counter::kIsRate};
}
#endif

void RegisterBenchmarks() {
  TheSpeech();
  benchmark::RegisterBenchmark("front_end", FrontEnd);
  for (const Kernel& kernel : AvailableKernels()) {
    const std::string name = kernel.name;
    benchmark::RegisterBenchmark(("scoring/" + name).c_str(), Scoring, kernel);
#ifdef __x86_64__
    if (name != "baseline")
      benchmark::RegisterBenchmark(("peak/" + name).c_str(), Peak,
                                   name == "avx2" ? 8 : 16);
#endif
  }
  benchmark::RegisterBenchmark("search", Searching);
}

}  // namespace

}  // namespace lexivox

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  lexivox::RegisterBenchmarks();
  benchmark::RunSpecifiedBenchmarks();
}
