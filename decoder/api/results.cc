#include "base/text_reader.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/model/installed_files.h"
#include "decoder/writing/text_writer.h"
#include "lexivox/lexivox.h"

namespace lexivox {

void WriteLattice(const std::vector<Result>& results, const std::string& id,
                  LatticeFormat format, const std::string& path) {
  if (id.empty()) Fail("{}: the lattice's id is empty; give one", path);
  std::vector<const Lattice*> lattices;
  for (const Result& result : results) {
    if (!result.lattice)
      Fail("{}: a result has no lattice; set RecognizerOptions::lattice", path);
    lattices.push_back(result.lattice.get());
  }
  WriteLatticeFile({{ConcatenateUtterances(lattices), id, format}}, path);
}

std::string Punctuate(const std::string& text) {
  static const Punctuator kPunctuator = Punctuator::Load(ShippedPunctuator());
  Passage passage;
  const std::string prose = DecodeText(text, "the text");
  for (const std::string_view word : SplitFields(prose))
    passage.words.emplace_back().text = word;
  passage.is_spelled.resize(passage.words.size());
  std::string written;
  for (const Word& word :
       TextWriter(kPunctuator, /*has_times=*/false).WriteLast(passage))
    written += (written.empty() ? "" : " ") + word.text;
  return written;
}

}  // namespace lexivox
