#include "mpi/cli/grammar.h"

const Command COMMANDS[COMMAND_COUNT] = {
    [COMMAND_BUILD] =
        {"build", "GRAPH... -o INDEX", "index a graph, given in one or more files",
         "The format and compression of each file are detected; \"-\" is standard input.\n"
         "INDEX is a directory, which appears whole or not at all.\n",
         "  stein build roads.gr.gz -o roads.stein\n"
         "  stein build links.csv --columns from,to,km --labels places.csv -o links.stein\n"
         "  mpirun -n 64 stein build dump/*.nt.zst -o dump.stein --resume\n"},
    [COMMAND_QUERY] =
        {"query", "INDEX TERMINAL...", "the minimum tree on these vertices",
         "A terminal is a vertex's name or label. Several joined by commas are a group, of which "
         "the\n"
         "tree touches at least one. Put terminals that begin with a dash after \"--\".\n",
         "  stein query roads.stein 17 4711 90210\n"
         "  stein query roads.stein 17 4711,4712,4713 --json\n"
         "  stein query music.stein \"john lennon\" \"mick jagger\" --avoid \"david bowie\"\n"
         "  stein query proteins.stein --terminals-from genes.txt --skip-unknown --forest\n"
         "  stein query proteins.stein --prizes scores.tsv --format graphml -o module.graphml\n"
         "  mpirun -n 8 stein query roads.stein --batch queries.txt --json -o answers.jsonl\n"},
    [COMMAND_SEARCH] =
        {"search", "INDEX KEYWORD...", "the minimum tree that touches a match of each keyword",
         "A keyword matches a vertex if its words stand side by side in the vertex's name or in\n"
         "one of its texts. Case and accents do not count.\n",
         "  stein search music.stein \"john lennon\" \"mick jagger\" \"david bowie\"\n"
         "  stein search music.stein lennon bowie --top 3 --format svg -o trees.svg\n"
         "  stein search music.stein --list lennon\n"},
    [COMMAND_SOLVE] = {"solve", "GRAPH [TERMINAL...]", "one query, with no index kept",
                       "Without terminals, those that the file lists are used. So are its prizes "
                       "or vertex weights.\n",
                       "  stein solve instance.stp --format pace\n"
                       "  stein solve instance.gr --time-limit 10\n"
                       "  stein solve friends.csv ann bob eve\n"},
    [COMMAND_INFO] = {"info", "INDEX", "sizes, width, height, core, Steiner sets and shards", "",
                      "  stein info roads.stein\n"
                      "  stein info roads.stein --json\n"},
    [COMMAND_VERIFY] = {"verify", "INDEX", "check the checksums and the tree decomposition", "",
                        "  stein verify roads.stein\n"
                        "  mpirun -n 8 stein verify dump.stein\n"},
    [COMMAND_EXPORT] = {"export", "INDEX", "the decomposition in the PACE .td format", "",
                        "  stein export roads.stein -o roads.td\n"
                        "  stein export roads.stein --nice\n"},
};

enum {
    BUILD = 1 << COMMAND_BUILD,
    SEARCH = 1 << COMMAND_SEARCH,
    EXPORT = 1 << COMMAND_EXPORT,
    READING = BUILD | 1 << COMMAND_SOLVE,
    BATCHING = SEARCH | 1 << COMMAND_QUERY,
    ANSWERING = BATCHING | 1 << COMMAND_SOLVE,
    ALL = (1 << COMMAND_COUNT) - 1,
};

const Flag FLAGS[] = {
    {"force", NULL, BUILD, FLAG_FOR_LIBRARY, "replace an existing index"},
    {"resume", NULL, BUILD, FLAG_FOR_LIBRARY, "keep checkpoints, and carry on from the last"},
    {"dry-run", NULL, BUILD, FLAG_DRY_RUN, "estimate memory and index size; build nothing"},
    {"shards", "N", BUILD, FLAG_FOR_LIBRARY, "default: the number of ranks"},
    {"terminals", "K", BUILD, FLAG_FOR_LIBRARY, "store Steiner sets up to order K, within budget"},
    {"set-budget", "SIZE", BUILD, FLAG_FOR_LIBRARY, "room for all Steiner sets, such as 2G"},
    {"max-width", "N", READING, FLAG_FOR_LIBRARY, "leave wider bags in the core"},

    {"input-format", "F", READING, FLAG_FOR_LIBRARY,
     "edges, csv, tsv, triples, sif, adjlist, dimacs,\nstp, metis, mtx, tntp, graphml, gexf, gml, "
     "pajek,\njson, ntriples, nquads, turtle, trig or rdfxml"},
    {"columns", "U,V[,W[,L]]", READING, FLAG_FOR_LIBRARY,
     "ends, weight and label, by number or header name"},
    {"weights", "KIND", READING, FLAG_FOR_LIBRARY,
     "cost; none; strength (x costs 1/x);\nconfidence[:MAX] (p costs -ln(p/MAX))"},
    {"header", "yes|no", READING, FLAG_FOR_LIBRARY, "whether the first row names the columns"},
    {"delimiter", "C", READING, FLAG_FOR_LIBRARY, "one character, tab or space"},
    {"decimal", "point|comma", READING, FLAG_FOR_LIBRARY, "the decimal mark of weights"},
    {"encoding", "NAME", READING, FLAG_FOR_LIBRARY, "any that iconv knows"},
    {"skip-bad-lines", NULL, READING, FLAG_FOR_LIBRARY, "count bad lines instead of stopping"},
    {"labels", "FILE", READING, FLAG_FOR_LIBRARY, "a table of vertices and their searchable text"},
    {"weigh-by-degree", NULL, READING, FLAG_FOR_LIBRARY, "make edges at hubs dearer"},
    {"language", "TAGS", READING, FLAG_FOR_LIBRARY, "the labels to show, by preference: de,en"},
    {"preset", "wikidata", READING, FLAG_FOR_LIBRARY, "direct claims are the edges, P31 the type"},
    {"base", "IRI", READING, FLAG_FOR_LIBRARY, "resolve relative IRIs against this"},
    {"exclude-predicate", "P", READING, FLAG_FOR_LIBRARY, "leave out P (may be repeated)"},
    {"keep-predicate", "P", READING, FLAG_FOR_LIBRARY, "only these give edges (may be repeated)"},
    {"type-predicate", "P", READING, FLAG_FOR_LIBRARY, "in place of rdf:type"},
    {"label-predicate", "P", READING, FLAG_FOR_LIBRARY, "in place of rdfs:label and its kin"},
    {"predicate-weight", "P=W", READING, FLAG_FOR_LIBRARY, "edges of P weigh W (may be repeated)"},
    {"keep-type-edges", NULL, READING, FLAG_FOR_LIBRARY, "join each instance to its class"},

    {"batch", "FILE", BATCHING, FLAG_BATCH, "one query a line; \"-\" is standard input"},
    {"list", NULL, SEARCH, FLAG_LIST, "list each keyword's matches, and find no tree"},
    {"match", "text|best", SEARCH, FLAG_FOR_LIBRARY,
     "best: whole labels, else parts of labels, else any text"},
    {"terminals-from", "FILE", ANSWERING & ~SEARCH, FLAG_TERMINALS_FROM,
     "a terminal a line, or the first column of a table"},
    {"prizes", "FILE", ANSWERING, FLAG_PRIZES,
     "a table of name and prize: minimise the cost plus the\nprizes that are missed; a negative "
     "prize is a cost"},
    {"skip-unknown", NULL, ANSWERING, FLAG_FOR_LIBRARY,
     "leave out, and list, the names that no vertex has"},
    {"forest", NULL, ANSWERING, FLAG_FOR_LIBRARY, "a tree in each component that has a terminal"},
    {"tree-cost", "W", ANSWERING, FLAG_FOR_LIBRARY, "allow several trees, each at this cost"},
    {"avoid", "NAME", ANSWERING, FLAG_FOR_LIBRARY, "no tree uses this vertex (may be repeated)"},
    {"method", "M", ANSWERING, FLAG_FOR_LIBRARY,
     "auto, growth, climb, sweep, pruned or partition (all\nexact); bounded (fast, with a lower "
     "bound)"},
    {"time-limit", "SECONDS", ANSWERING, FLAG_FOR_LIBRARY,
     "then give the best tree so far, with a lower bound"},
    {"top", "N", ANSWERING, FLAG_FOR_LIBRARY, "list the N cheapest trees"},
    {"simd", "S", ANSWERING, FLAG_FOR_LIBRARY, "auto, avx512, avx2 or portable"},
    {"layout", "L", BATCHING, FLAG_FOR_LIBRARY,
     "auto; shared (ranks take whole queries);\nrouted (each rank maps only its shards)"},
    {"preload", "auto|yes|no", BATCHING, FLAG_FOR_LIBRARY, "read the whole index before answering"},

    {"nice", NULL, EXPORT, FLAG_FOR_LIBRARY, "a nice tree decomposition"},

    {"format", "F", ALL & ~EXPORT, FLAG_FORMAT,
     "text or json; for trees also csv, dot, svg,\ngraphml, ntriples or pace"},
    {"json", NULL, ALL & ~EXPORT, FLAG_JSON, "the same as --format json"},
    {"output", "FILE", ALL, FLAG_OUTPUT, "write here instead of to standard output"},
    {"memory", "SIZE", ALL, FLAG_FOR_LIBRARY, "the limit per rank; default: its share of the node"},
    {"stats", NULL, ALL, FLAG_STATS, "phases, time, memory and messages, on standard error"},
    {"quiet", NULL, ALL, FLAG_QUIET, "no notes and no progress"},
    {"help", NULL, ALL, FLAG_HELP, "show this help"},
};

const size_t FLAG_COUNT = sizeof FLAGS / sizeof *FLAGS;
