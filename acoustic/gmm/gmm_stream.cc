#include "acoustic/gmm/gmm_stream.h"

#include <algorithm>

namespace lexivox {
namespace {

// What any senone but silence's costs in a frame of digital silence.
constexpr float kBlankCost = 8;
// Enough to amortize reading the model, and few enough for the scores to stay
// cached.
constexpr FrameIndex kMostFramesScoredAtOnce = 16;

}  // namespace

std::unique_ptr<ScoreStream> GmmModel::OpenStream(int source_rate_hz,
                                                  const Effort& effort) const {
  return std::make_unique<GmmStream>(*this, source_rate_hz,
                                     effort.density_beam);
}

GmmStream::GmmStream(const GmmModel& model, int source_rate_hz,
                     float density_beam)
    : model_(model),
      density_beam_(density_beam),
      cepstra_(model.frontend),
      scorer_(model.mixtures, model.PackedFor(/*is_adapted=*/false),
              density_beam) {
  cepstra_.SetSourceRate(source_rate_hz);
}

Sound GmmStream::SoundAt(FrameIndex frame) const {
  const FeatureStream::Frame& heard = cepstra_.frame(frame);
  if (heard.is_blank) return Sound::kBlank;
  return heard.is_active ? Sound::kActive : Sound::kSteady;
}

Eigen::MatrixXf GmmStream::Features(FrameRange range,
                                    const Voice& voice) const {
  Eigen::MatrixXf features =
      cepstra_.Features(range.first, range.end, voice.normalization);
  return voice.is_adapted() ? ApplyTransform(voice.transform, features)
                            : features;
}

void GmmStream::Seek(FrameIndex frame, const Voice& voice,
                     size_t outline_step) {
  position_ = frame;
  scorer_.Reset(model_.PackedFor(voice.is_adapted()), &model_.senone_graph,
                outline_step);
}

ScoreRow GmmStream::Next(const Voice& voice, FrameIndex end) {
  const FrameIndex first = position_ + static_cast<FrameIndex>(scorer_.size());
  const FrameRange batch{
      first, std::min({first + kMostFramesScoredAtOnce,
                       end + FrameIndex{kLookaheadFrames}, num_frames()})};
  if (scorer_.size() <= kLookaheadFrames && batch.size() > 0) {
    scorer_.Push(Features(batch, voice));
    const Topology& topology = model_.topology;
    for (FrameIndex each = batch.first; each < batch.end; ++each) {
      if (cepstra_.frame(each).is_blank)
        scorer_.Force(each - position_,
                      topology.SenonesOf({&topology.silence, 1}), kBlankCost);
    }
  }
  ++position_;
  return scorer_.Pop();
}

Eigen::MatrixXf GmmStream::CostsOf(Span<SenoneId> senones, FrameRange range,
                                   const Voice& voice) {
  const PackedMixtures& packed = model_.PackedFor(voice.is_adapted());
  if (!scorer_.Uses(packed) && !(other_scorer_ && other_scorer_->Uses(packed)))
    other_scorer_.emplace(model_.mixtures, packed, density_beam_);
  return (scorer_.Uses(packed) ? scorer_ : *other_scorer_)
      .CostsOf(senones, Features(range, voice));
}

}  // namespace lexivox
