#ifndef LEXIVOX_ACOUSTIC_CTC_PIECE_MODEL_H_
#define LEXIVOX_ACOUSTIC_CTC_PIECE_MODEL_H_

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace sentencepiece {
class SentencePieceProcessor;
}

namespace lexivox {

// A SentencePiece model, which says how words were cut into pieces for
// training. Threads may share it.
class PieceModel {
 public:
  // Whether the bytes begin as such a model's do.
  static bool Fits(std::string_view bytes);
  // Throws if they are damaged.
  PieceModel(std::string_view bytes, const std::string& name);
  ~PieceModel();

  std::vector<std::string> pieces() const;
  // Indices into those.
  std::vector<int> Cut(std::string_view word) const;

 private:
  std::unique_ptr<sentencepiece::SentencePieceProcessor> processor_;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CTC_PIECE_MODEL_H_
