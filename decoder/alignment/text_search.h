#ifndef LEXIVOX_DECODER_ALIGNMENT_TEXT_SEARCH_H_
#define LEXIVOX_DECODER_ALIGNMENT_TEXT_SEARCH_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoder/alignment/transcript.h"
#include "decoder/model/compiled_model.h"
#include "decoder/stream/decoder_settings.h"

namespace lexivox {

// Tokens that are said, if at all, within some frames.
struct TextStretch {
  TokenRange tokens;
  FrameRange frames;
};

// Words in order of time, and the token that each reads, if any.
struct TextPath {
  void Add(const Segment& word, std::optional<size_t> token) {
    words.push_back(word);
    tokens.push_back(token);
  }

  std::vector<Segment> words;
  std::vector<std::optional<size_t>> tokens;
};

// What every search of one alignment shares: the text's lexicon, compiled once,
// to which each pass gives a grammar of its own.
class TextSearch {
 public:
  enum class Pass { kListening, kRelistening, kForcing };

  // Throws, naming the text, if that is in another language.
  TextSearch(std::shared_ptr<const ModelSources> sources, Transcript transcript,
             const std::string& text_name);

  const ModelSources& sources() const { return *sources_; }
  const Transcript& transcript() const { return transcript_; }
  const Lexicon& lexicon() const { return graph_.lexicon; }
  const FrameClock& clock() const {
    return sources_->acoustic().topology.clock;
  }

  DecoderSettings SettingsOf(Pass pass) const;
  std::shared_ptr<const CompiledModel> ModelOf(const Acceptor& acceptor) const;
  // With a trigram model of those tokens.
  std::shared_ptr<const CompiledModel> ListeningModel(TokenRange range) const;
  std::vector<WordId> WordIdsOf(Span<Segment> words) const;

 private:
  std::shared_ptr<const ModelSources> sources_;
  Transcript transcript_;
  GraphParts graph_;  // With no grammar.
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_ALIGNMENT_TEXT_SEARCH_H_
