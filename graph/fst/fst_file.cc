#include "graph/fst/fst_file.h"

#include <mutex>

namespace lexivox {

void MakeFstErrorsRecoverable() {
  static std::once_flag once;
  std::call_once(once, [] { FLAGS_fst_error_fatal = false; });
}

std::unique_ptr<fst::SymbolTable> ToSymbolTable(const StringTable& symbols,
                                                const std::string& name) {
  auto table = std::make_unique<fst::SymbolTable>(name);
  for (size_t i = 0; i < symbols.size(); ++i)
    table->AddSymbol(std::string(symbols[i]), static_cast<int64>(i));
  return table;
}

}  // namespace lexivox
