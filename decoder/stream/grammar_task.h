#ifndef LEXIVOX_DECODER_STREAM_GRAMMAR_TASK_H_
#define LEXIVOX_DECODER_STREAM_GRAMMAR_TASK_H_

#include "decoder/stream/task.h"

namespace lexivox {

// A closed set of sentences. Free phones run beside it as a rival, which shows
// whether speech goes on and whether it fits. A whole sentence comes out, or
// nothing.
class GrammarTask final : public Task {
 public:
  GrammarTask(std::shared_ptr<const CompiledModel> model,
              const DecoderSettings& settings);

  Utterance Glance(const Voice& other, const Voice& voice) override;
  bool IsInPause() const override;
  bool HearsOtherSpeech() const override;
  Utterance Finish(const Voice& voice) override;
  std::vector<Utterance> ResultsOf(Utterance utterance,
                                   const Voice& voice) override;
  void NoteRejection(const Utterance& utterance,
                     Rejection reason) const override;

 private:
  std::vector<std::vector<WordId>> AliasesIn(
      const Utterance& utterance) const override;
  Utterance Rated(const Search& finished, const SearchEnd& end,
                  const std::optional<SearchEnd>& rival_end,
                  const Voice& voice) const;
};

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_STREAM_GRAMMAR_TASK_H_
