#ifndef LEXIVOX_DECODER_WRITING_WRITTEN_FORMS_H_
#define LEXIVOX_DECODER_WRITING_WRITTEN_FORMS_H_

#include <string>
#include <vector>

#include "decoder/writing/numerals.h"
#include "decoder/writing/punctuator.h"

namespace lexivox {

// How each of some English words, or each run of them, is written within a
// sentence: numerals, titles, acronyms, capitals and American spellings. The
// words are in lower case. One that is empty is no part of a run.
std::vector<WrittenRun> ChooseWrittenForms(Span<std::string> words,
                                           Span<Punctuator::Verdict> verdicts,
                                           const KnownWords& table);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_WRITING_WRITTEN_FORMS_H_
