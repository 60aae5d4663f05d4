#include "graph/fst/acceptor_export.h"

#include "graph/fst/acceptor_fst.h"
#include "graph/fst/fst_file.h"

namespace lexivox {

void WriteAcceptorFst(const WordAcceptor& model, BackoffEncoding encoding,
                      const std::string& path) {
  MakeFstErrorsRecoverable();
  const std::shared_ptr<fst::SymbolTable> symbols =
      ToSymbolTable(model.words, "words");
  if (encoding == BackoffEncoding::kLexicographic) {
    WriteFst(AcceptorFst<PairArc>(model.acceptor, 0, symbols), path);
    return;
  }
  int backoff_label = 0;
  if (encoding == BackoffEncoding::kFailure) {
    std::string failure = "<phi>";
    while (symbols->Member(failure)) failure += '\'';
    backoff_label = static_cast<int>(symbols->AddSymbol(failure));
  }
  WriteFst(AcceptorFst<fst::StdArc>(model.acceptor, backoff_label, symbols),
           path);
}

}  // namespace lexivox
