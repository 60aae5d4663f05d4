// OpenFst's tools load this when a file has <T,T> arcs. It has the operations
// that inspect and apply such a machine; all of them take minutes to compile.

#include <fst/const-fst.h>
#include <fst/script/arcsort.h>
#include <fst/script/compile.h>
#include <fst/script/compose.h>
#include <fst/script/connect.h>
#include <fst/script/convert.h>
#include <fst/script/draw.h>
#include <fst/script/info.h>
#include <fst/script/invert.h>
#include <fst/script/print.h>
#include <fst/script/project.h>
#include <fst/script/shortest-path.h>
#include <fst/script/topsort.h>

#include "graph/fst/semirings.h"

namespace fst {

using lexivox::PairArc;
using RankedWeight = lexivox::PairWeight;  // OpenFst has that name too.

REGISTER_FST(VectorFst, PairArc);
REGISTER_FST(ConstFst, PairArc);

namespace script {

REGISTER_FST_CLASSES(PairArc);
REGISTER_FST_WEIGHT(RankedWeight);
REGISTER_FST_OPERATION(ArcSort, PairArc, ArcSortArgs);
REGISTER_FST_OPERATION(CompileFstInternal, PairArc, CompileFstArgs);
REGISTER_FST_OPERATION(Compose, PairArc, ComposeArgs);
REGISTER_FST_OPERATION(Connect, PairArc, MutableFstClass);
REGISTER_FST_OPERATION(Convert, PairArc, ConvertArgs);
REGISTER_FST_OPERATION(Draw, PairArc, DrawArgs);
REGISTER_FST_OPERATION(Info, PairArc, InfoArgs);
REGISTER_FST_OPERATION(Invert, PairArc, MutableFstClass);
REGISTER_FST_OPERATION(Print, PairArc, PrintArgs);
REGISTER_FST_OPERATION(Project, PairArc, ProjectArgs);
REGISTER_FST_OPERATION(ShortestPath, PairArc, ShortestPathArgs);
REGISTER_FST_OPERATION(TopSort, PairArc, TopSortArgs);

}  // namespace script
}  // namespace fst
