#ifndef LEXIVOX_DECODER_TAGGING_LINGUA_TABLES_H_
#define LEXIVOX_DECODER_TAGGING_LINGUA_TABLES_H_

#include <string>
#include <vector>

#include "decoder/tagging/tag_counts.h"

namespace lexivox {

// The tables of Perl's Lingua::EN::Tagger (GPL-3), a first-order English
// tagger. Throws if they are not installed.
std::vector<std::string> LinguaTableFiles();
// Reads them, with the Penn Treebank's names for the tags.
TagCounts ImportLinguaTables(const std::vector<std::string>& files);

}  // namespace lexivox

#endif  // LEXIVOX_DECODER_TAGGING_LINGUA_TABLES_H_
