#ifndef LEXIVOX_DECODER_MODEL_MODEL_PLACE_H_
#define LEXIVOX_DECODER_MODEL_MODEL_PLACE_H_

#include <string>
#include <vector>

namespace lexivox {

// What the name of an acoustic model stands for.
struct ModelPlace {
  bool is_neural() const { return !head_folder.empty(); }
  bool is_wav2vec2() const {
    return !repository.empty() || !wav2vec2_folder.empty();
  }
  // Those of the head; none for a GMM.
  std::vector<std::string> HeadFiles() const;

  // Under a head, it gives the dictionaries, and a live stream's partial
  // results.
  std::string gmm_folder;
  std::string head_folder;
  // A wav2vec2 has neither of those. If it is of the hub, it has no folder
  // until it is downloaded.
  std::string wav2vec2_folder = {};
  std::string repository = {};
};

// `name` is a folder, that of a shipped head or of a model of the hub, or empty
// for the default.
ModelPlace FindModel(const std::string& name);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_MODEL_MODEL_PLACE_H_
