#ifndef LEXIVOX_TRAINING_SPEECH_LETTER_DICTIONARY_H_
#define LEXIVOX_TRAINING_SPEECH_LETTER_DICTIONARY_H_

#include <string>
#include <vector>

#include "training/corpus/corpus_entry.h"
#include "training/job.h"

namespace lexivox {

// A dictionary with letters as phones, of the transcripts' words that can be
// spelled. Digits and signs count as letters if words are written with them.
// `digraphs` is a file that lists more such units, or empty. It reports the
// letters, and every sign that it passes over.
std::string LetterDictionary(const std::vector<CorpusEntry>& corpus,
                             const std::string& digraphs, const Job& job);

}  // namespace lexivox

#endif  // LEXIVOX_TRAINING_SPEECH_LETTER_DICTIONARY_H_
