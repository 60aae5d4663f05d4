#include "python/native/score_decoder.h"

#include <memory>

#include "python/native/options.h"
#include "python/native/results.h"

namespace lexivox::python {
namespace {

// A buffer of native floats, frames by labels, with its rows end to end.
Scores ScoresIn(const HeldBuffer& buffer) {
  const size_t num_frames = buffer->shape[0];
  const size_t num_labels = buffer->shape[1];
  if (buffer->itemsize == sizeof(double))
    return {static_cast<const double*>(buffer->buf), num_frames, num_labels};
  if (buffer->itemsize == sizeof(float))
    return {static_cast<const float*>(buffer->buf), num_frames, num_labels};
  return Scores::OfHalves(static_cast<const uint16_t*>(buffer->buf), num_frames,
                          num_labels);
}

class GuardedScoreDecoder {
 public:
  GuardedScoreDecoder(const Model& model, const nb::dict& given)
      : decoder_(MakeWithoutGil([&, options = RecognizerOptionsOf(given)] {
          return ScoreDecoder(model, options);
        })) {}

  nb::object Decode(nb::handle scores) {
    const HeldBuffer buffer = HoldBuffer(scores);
    return Run(
        [&] { return std::vector{decoder_.Decode(ScoresIn(buffer))}; })[0];
  }

  nb::list Accept(nb::handle scores) {
    const HeldBuffer buffer = HoldBuffer(scores);
    return Run([&] { return decoder_.Accept(ScoresIn(buffer)); });
  }

  nb::object Partial() {
    return Run([&] { return std::vector{decoder_.Partial()}; })[0];
  }

  nb::list Finish() {
    return Run([&] { return decoder_.Finish(); });
  }

  void SetHotwords(const nb::dict& given) {
    const Claim claim(&is_busy_);
    WithoutGil(
        [&, hotwords = HotwordsOf(given)] { decoder_.SetHotwords(hotwords); });
  }

  void Reset() {
    const Claim claim(&is_busy_);
    decoder_.Reset();
  }

 private:
  template <class Make>
  nb::list Run(const Make& make) {
    const Claim claim(&is_busy_);
    return ToPython(MakeWithoutGil(make));
  }

  ScoreDecoder decoder_;
  std::atomic<bool> is_busy_{false};
};

nb::list AlignScores(const nb::dict& given, nb::handle scores,
                     const nb::bytes& text, const nb::bytes& text_name) {
  const HeldBuffer buffer = HoldBuffer(scores);
  return ToPython(
      MakeWithoutGil([&, options = ModelOptionsOf(given),
                      script = BytesOf(text), name = BytesOf(text_name)] {
        Aligner aligner(options, script, name);
        aligner.Accept(ScoresIn(buffer));
        return aligner.Finish();
      }));
}

}  // namespace

void DefineScoreDecoder(nb::module_& module) {
  module.def("align_scores", AlignScores);
  nb::class_<GuardedScoreDecoder>(module, "ScoreDecoder")
      .def(nb::init<const Model&, const nb::dict&>())
      .def("decode", &GuardedScoreDecoder::Decode)
      .def("accept", &GuardedScoreDecoder::Accept)
      .def("partial", &GuardedScoreDecoder::Partial)
      .def("finish", &GuardedScoreDecoder::Finish)
      .def("set_hotwords", &GuardedScoreDecoder::SetHotwords)
      .def("reset", &GuardedScoreDecoder::Reset);
}

}  // namespace lexivox::python
