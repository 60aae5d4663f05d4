#ifndef LEXIVOX_TRAINING_HEAD_HEAD_TRAINER_H_
#define LEXIVOX_TRAINING_HEAD_HEAD_TRAINER_H_

#include <functional>
#include <optional>
#include <string>

#include "acoustic/neural/head.h"
#include "acoustic/neural/whisper_encoder.h"
#include "training/augmentation/recorded_sounds.h"
#include "training/head/class_bigram.h"
#include "training/head/frame_store.h"
#include "training/networks/network_trainer.h"
#include "training/speech/training_set.h"
#include "training/stages.h"
#include "training/training_options.h"

namespace lexivox {

// Trains a head on a GMM's alignments. Call one of the two Start functions, and
// then Run().
class HeadTrainer {
 public:
  // Reads all that the options name, so a fault there shows before any work.
  HeadTrainer(const HeadOptions& options, const Job& job);

  // With the GMM's classes. If it `borrows`, and Lexivox ships a head for the
  // encoder, all layers but the last start as that one's.
  void StartNew(const TiedPhones& gmm, bool borrows);
  // Moves that head a little. Throws, naming it, if it has another encoder.
  void StartFrom(const Head& head, const std::string& name);

  // `align` is the first stage. Without it the set has its alignments from
  // other stages, whose checkpoint stays. `key` stands for what those depend
  // on.
  Head Run(const std::function<void()>& align, uint64_t key, TrainingSet* set);

 private:
  void Encode(const TrainingSet& set, FrameStore* store);
  void RunEpoch(int epoch, int num_epochs, const FrameStore& store,
                const ClassBigram& bigram);
  std::vector<DenseLayer> FirstLayers() const;

  HeadOptions options_;
  const Job& job_;
  WhisperEncoder encoder_;
  RecordedSounds recorded_;
  Head head_;  // Its layers are those to start from, if any.
  size_t num_classes_ = 0;
  bool is_adapting_ = false;
  NetworkTrainer network_;
};

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_HEAD_HEAD_TRAINER_H_
