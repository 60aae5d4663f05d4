#include "acoustic/ctc/piece_model.h"

#include <sentencepiece_processor.h>

#include "base/error.h"

namespace lexivox {

// A protocol buffer: the first piece's tag and size, and then those of its
// text, which its score follows.
bool PieceModel::Fits(std::string_view bytes) {
  constexpr char kFirstField = 0x0A;
  constexpr char kScoreField = 0x15;
  if (bytes.size() < 4 || bytes[0] != kFirstField || bytes[2] != kFirstField)
    return false;
  const size_t score = 4 + static_cast<unsigned char>(bytes[3]);
  return score < bytes.size() && bytes[score] == kScoreField;
}

PieceModel::PieceModel(std::string_view bytes, const std::string& name)
    : processor_(std::make_unique<sentencepiece::SentencePieceProcessor>()) {
  bool is_loaded = false;
  try {
    is_loaded = processor_->LoadFromSerializedProto(bytes).ok();
  } catch (const std::exception&) {
    // Its trie throws at some damage.
  }
  if (!is_loaded)
    Fail("{}: is a damaged SentencePiece model; get it again", name);
}

PieceModel::~PieceModel() = default;

std::vector<std::string> PieceModel::pieces() const {
  std::vector<std::string> pieces;
  for (int id = 0; id < processor_->GetPieceSize(); ++id)
    pieces.push_back(processor_->IdToPiece(id));
  return pieces;
}

std::vector<int> PieceModel::Cut(std::string_view word) const {
  return processor_->EncodeAsIds(word);
}

}  // namespace lexivox
