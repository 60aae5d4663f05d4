#ifndef LEXIVOX_ACOUSTIC_CTC_LABEL_SET_H_
#define LEXIVOX_ACOUSTIC_CTC_LABEL_SET_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "acoustic/context_tying.h"
#include "acoustic/ctc/piece_model.h"
#include "acoustic/senone.h"

namespace lexivox {

// Leaves room for special labels beside 10,000 pieces.
inline constexpr size_t kMaxLabels = 10240;
// Begins a word piece that begins a word. Alone it is a word boundary.
inline constexpr std::string_view kWordMark = "▁";
// As the last phone of a pronunciation: one or more labels of any kind.
inline constexpr PhoneId kAnyLabels = UINT16_MAX;

// The stand-ins of a CTC graph. Two word ends are besides kWordEndSenone: one
// that only a label of a word can follow, and the end of the utterance.
inline constexpr SenoneId kBeforeWordSenone = kWordEndSenone - 1;
inline constexpr SenoneId kClosingSenone = kWordEndSenone - 2;
inline constexpr size_t kLabelsInGroup = 32;
static_assert(kMaxLabels < kLabelsInGroup * kMaxSenoneGroups);

inline SenoneId GroupOfLabel(size_t label) {
  return static_cast<SenoneId>(kFirstGroupSenone - label / kLabelsInGroup);
}

// Labels as a file or a caller names them, in the order of the scores.
struct LabelList {
  std::vector<std::string> names;
  std::string source;  // What messages call them.
  std::shared_ptr<const PieceModel> piece_model = nullptr;
};

// What the columns of a CTC model's scores stand for. Letters and word pieces
// follow one rule: a word begins with a label that `starts`, or with any label
// after a boundary.
class LabelSet {
 public:
  struct Label {
    bool is_in_words() const { return starts || is_inner; }

    std::string name;
    std::string text;  // Without marks, and small if all are capitals.
    bool starts = false;
    bool is_inner = false;  // It may follow another within a word.
    // The same in a word that no list has. Without any sign of where words end,
    // each label is one, and so is any Chinese character.
    bool continues = false;
    // For a label that adds nothing to a word, the blank or the boundary.
    PhoneId counts_as = 0;
  };

  // The blank is found by its name unless it is given. Where none has such a
  // name, it follows the last. Throws if they cannot be a model's labels.
  LabelSet(LabelList given, std::optional<int> blank);

  size_t size() const { return labels_.size(); }
  const Label& operator[](size_t index) const { return labels_[index]; }
  PhoneId blank() const { return blank_; }
  std::optional<PhoneId> boundary() const { return boundary_; }
  // Whether the blank was not among the names.
  bool adds_blank() const { return adds_blank_; }
  bool has_pieces() const { return has_pieces_; }
  bool was_in_capitals() const { return was_in_capitals_; }
  // Whether the letters are the 26 of English, and hardly any others.
  bool is_english() const { return is_english_; }
  const std::string& source() const { return source_; }
  const PieceModel* piece_model() const { return piece_model_.get(); }
  uint64_t fingerprint() const { return fingerprint_; }

 private:
  void FindBlank(std::optional<int> given);
  void GiveRoles();
  void JudgeLetters();

  std::vector<Label> labels_;
  std::string source_;
  std::shared_ptr<const PieceModel> piece_model_;
  PhoneId blank_ = 0;
  std::optional<PhoneId> boundary_;
  bool adds_blank_ = false;
  bool has_pieces_ = false;
  bool was_in_capitals_ = false;
  bool is_english_ = false;
  uint64_t fingerprint_ = 0;
};

}  // namespace lexivox

#endif  // LEXIVOX_ACOUSTIC_CTC_LABEL_SET_H_
