#include "decoder/model/acoustic_loader.h"

#include <cmath>

#include "acoustic/ctc/ctc_model.h"
#include "acoustic/ctc/label_file.h"
#include "acoustic/neural/wav2vec2_model.h"
#include "decoder/model/hub_encoders.h"

namespace lexivox {
namespace {

CtcModel ModelOfLabels(const LabelOptions& options) {
  constexpr float kMostBonus = 100;
  if (!options.file.empty() && !options.list.empty())
    Fail("{}: give the labels either in this file or as a list", options.file);
  CtcModel model(
      LabelSet(options.file.empty() ? LabelList{options.list, "the label list"}
                                    : ReadLabels(options.file),
               options.blank),
      ClockOfScores(options.frame_seconds));
  if (!options.word_bonus) return model;
  if (!(std::abs(*options.word_bonus) <= kMostBonus))
    Fail("the word bonus is {}; set it within -{} to {}", *options.word_bonus,
         kMostBonus, kMostBonus);
  model.calibration.insertion_costs.word = -*options.word_bonus;
  return model;
}

}  // namespace

std::shared_ptr<const AcousticModel> LoadAcoustic(const ModelOptions& options,
                                                  const ModelPlace& place,
                                                  const ModelFolder& gmm) {
  if (options.labels && !options.acoustic_model.empty())
    Fail("{}: makes its own scores; give either a model or labels",
         options.acoustic_model);
  if (place.is_neural())
    return std::make_shared<NeuralModel>(
        LoadNeuralModel(place.head_folder, options.encoder));
  if (!options.encoder.empty())
    Fail(
        "{}: is an encoder, which {} has no use for; choose the model neural "
        "or neural-tiny",
        options.encoder, place.gmm_folder.empty() ? "a CTC model" : "a GMM");
  if (options.labels)
    return std::make_shared<CtcModel>(ModelOfLabels(*options.labels));
  if (!place.is_wav2vec2()) return std::make_shared<GmmModel>(gmm.Load());
  if (place.wav2vec2_folder.empty())
    Fail(
        "{0}: is no folder, and no model of that name is on this machine; "
        "check "
        "the path, or run 'lexivox model get {0}'",
        place.repository);
  return std::make_shared<Wav2Vec2Model>(
      Wav2Vec2Model::Load(place.wav2vec2_folder));
}

}  // namespace lexivox
