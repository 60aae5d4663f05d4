#ifndef LEXIVOX_GRAPH_LM_ARPA_H_
#define LEXIVOX_GRAPH_LM_ARPA_H_

#include "base/output_file.h"
#include "base/text_reader.h"
#include "graph/lm/ngram_model.h"

namespace lexivox {

NgramModel ParseArpa(TextReader* reader, const WarningHandler& warn);
void WriteArpa(const NgramModel& model, OutputFile* file);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LM_ARPA_H_
