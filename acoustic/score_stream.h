#ifndef LEXIVOX_ACOUSTIC_SCORE_STREAM_H_
#define LEXIVOX_ACOUSTIC_SCORE_STREAM_H_

#include <Eigen/Core>

#include "acoustic/score_row.h"
#include "frontend/features/feature_stream.h"

namespace lexivox {

// How a speaker's features are brought close to the model's. Without
// adaptation, it is empty.
struct Voice {
  bool is_adapted() const {
    return transform.size() > 0 && !transform.isIdentity(0);
  }

  Normalization normalization;
  Eigen::MatrixXf transform;  // Affine: its last column is added.
};

enum class Sound {
  kBlank,   // Digital silence.
  kSteady,  // Nothing that could begin a word.
  kActive,
};

// Samples in, rows of costs out: the one seam between a model and the search.
// A row has a cost for each senone in one frame, and the search asks for
// nothing else, so a GMM, a network and a caller's own scores all look the same
// to it. Frames count from the start of the stream, and are kept until they are
// dropped, so any stretch can be read again, and in another voice. What a read
// gives never depends on how the samples were chunked.
class ScoreStream {
 public:
  virtual ~ScoreStream() = default;

  // At the topology's rate.
  virtual void Accept(Span<float> samples) = 0;
  // Ends the samples, so that the last frames wait for nothing more.
  virtual void Flush() = 0;
  // For a model that hears long windows: ends the present one here, so that the
  // samples so far have their frames. The stream goes on.
  virtual void CatchUp() {}
  virtual void DropBefore(FrameIndex frame) = 0;

  virtual FrameIndex num_frames() const = 0;
  virtual bool is_flushed() const = 0;
  // How many frames must follow one before it may be read, unless it is
  // flushed.
  virtual FrameIndex delay_frames() const = 0;
  virtual Sound SoundAt(FrameIndex frame) const = 0;
  // Those of the same frames, if the model has any.
  virtual const FeatureStream* cepstra() const { return nullptr; }

  // Reading goes on from there. A model that prunes by rough costs may let one
  // row of them serve `outline_step` frames.
  virtual void Seek(FrameIndex frame, const Voice& voice,
                    size_t outline_step) = 0;
  // The next frame's costs, valid until the next call of any kind. The caller
  // will read up to `end`, so that many may be worked out together.
  virtual ScoreRow Next(const Voice& voice, FrameIndex end) = 0;
  // The -log likelihoods of some senones, a row each, with a column for each
  // frame. It does not move the reading.
  virtual Eigen::MatrixXf CostsOf(Span<SenoneId> senones, FrameRange range,
                                  const Voice& voice) = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_SCORE_STREAM_H_
