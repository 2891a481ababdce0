#include "io/read/unread.h"

#include <sys/stat.h>

UnreadFormat unread_by_magic(Text start) {
    static const struct {
        const char *magic;
        UnreadFormat format;
    } kinds[] = {{"PAR1\025", UNREAD_PARQUET},

                 {"\xD0\xCF\x11\xE0\xA1\xB1", UNREAD_SPREADSHEET},
                 {"SQLite format 3", UNREAD_SQLITE},
                 {"\x93NUMPY", UNREAD_NUMPY},
                 {"\x80\x02", UNREAD_PICKLE},
                 {"\x80\x03", UNREAD_PICKLE},
                 {"\x80\x04", UNREAD_PICKLE},
                 {"\x80\x05", UNREAD_PICKLE},
                 {"RDX2\nX\n", UNREAD_R_DATA},
                 {"RDX3\nX\n", UNREAD_R_DATA},
                 {"$HDT\1", UNREAD_HDT},
                 {"version https://git-lfs", UNREAD_GIT_LFS},
                 {"7z\xBC\xAF\x27\x1C", UNREAD_PACKED},
                 {"Rar!\x1A\x07", UNREAD_PACKED}};
    for (size_t at = 0; at < sizeof kinds / sizeof *kinds; at++)
        if (text_starts_with(start, text_of(kinds[at].magic))) return kinds[at].format;
    if (text_starts_with(start, (Text){"ARROW1\0", 7})) return UNREAD_ARROW;
    return text_starts_with(start, (Text){"PAR1\0", 5}) ? UNREAD_PARQUET : UNREAD_NONE;
}

/* Other tools cannot open a member of an archive or our standard input, and few decompress. */
static bool is_plain_file(const char *path) {
    struct stat status;
    const char *dot = strrchr(path, '.');
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           !(dot && place_among(text_of(dot + 1), "gz zst bz2 xz"));
}

#define PANDAS(call)                                                                               \
    "python3 -c 'import sys, pandas; pandas." call ".to_csv(\"graph.csv\", index=False)' "
/* Arrays have no names for their columns, and a header "0,1" would be an edge. */
#define PANDAS_JSON(options)                                                                       \
    "python3 -c 'import sys, pandas; t = pandas.read_json(sys.argv[1]" options                     \
    "); t.to_csv(\"graph.csv\", index=False, header=isinstance(t.columns[0], str))' "

bool refuse_unread(const char *file, UnreadFormat format, Error *error) {
    /* The command is the two texts around the file's name; without them, `remedy` stands alone. */
    static const struct {
        const char *what, *remedy, *before, *after;
    } kinds[] = {
        [UNREAD_PARQUET] = {"Parquet", "convert it with", PANDAS("read_parquet(sys.argv[1])"), ""},
        [UNREAD_ARROW] = {"an Arrow or Feather file", "convert it with",
                          PANDAS("read_feather(sys.argv[1])"), ""},
        [UNREAD_SPREADSHEET] = {"a spreadsheet", "save it as CSV, or convert it with",
                                PANDAS("read_excel(sys.argv[1])"), ""},
        [UNREAD_SQLITE] = {"an SQLite database",
                           "if its table of edges is called edges, export that with",
                           "sqlite3 -header -csv ", " 'SELECT * FROM edges' > graph.csv"},
        [UNREAD_NUMPY] = {"a NumPy array", "if it has an edge a row, convert it with",
                          "python3 -c 'import sys, numpy; numpy.savetxt(\"graph.txt\", "
                          "numpy.load(sys.argv[1]), \"%s\")' ",
                          ""},
        [UNREAD_PICKLE] =
            {"a Python pickle",
             "if it is a networkx graph and you trust its source, convert it with",
             "python3 -c 'import sys, pickle, networkx; "
             "networkx.write_graphml(pickle.load(open(sys.argv[1], \"rb\")), \"graph.graphml\")' ",
             ""},
        [UNREAD_R_DATA] = {"R data", "if it holds a data frame, convert it with",
                           "Rscript -e 'write.csv(get(load(commandArgs(TRUE))), \"graph.csv\", "
                           "row.names=FALSE)' ",
                           ""},
        [UNREAD_HDT] = {"HDT", "convert it with", "hdt2rdf ", " graph.nt"},
        [UNREAD_JSON_LD] = {"JSON-LD", "convert it with",
                            "python3 -m rdflib.tools.rdfpipe -i json-ld -o nquads ", " > graph.nq"},
        [UNREAD_JSON_RECORDS] = {"JSON without the lists 'nodes' and 'links' or 'edges'",
                                 "if it lists the edges as records, convert it with",
                                 PANDAS_JSON(""), ""},
        [UNREAD_JSON_LINES] = {"JSON Lines", "convert it with", PANDAS_JSON(", lines=True"), ""},
        [UNREAD_JSON_ADJACENCY] =
            {"networkx's adjacency JSON", "convert it with",
             "python3 -c 'import sys, json, networkx; json.dump(networkx.node_link_data("
             "networkx.adjacency_graph(json.load(open(sys.argv[1])))), open(\"graph.json\", "
             "\"w\"))' ",
             ""},
        [UNREAD_OWL_XML] = {"OWL/XML", "convert it with", "robot convert --input ",
                            " --output graph.ttl"},
        [UNREAD_XML] = {"XML other than GraphML, GEXF and RDF/XML",
                        "export it as one of those, or as CSV", NULL, NULL},
        [UNREAD_HTML] = {"HTML", "it may be the page about a file, so download the raw file", NULL,
                         NULL},
        [UNREAD_DOT] = {"Graphviz DOT", "convert it with", "gv2gml -o graph.gml ", ""},
        [UNREAD_MULTILINE_LISTS] =
            {"networkx's multiline adjacency list", "convert it with",
             "python3 -c 'import sys, networkx; networkx.write_graphml("
             "networkx.read_multiline_adjlist(sys.argv[1]), \"graph.graphml\")' ",
             ""},
        [UNREAD_GIT_LFS] = {"a Git LFS pointer", "fetch the data of its repository with",
                            "git -C \"$(dirname ", ")\" lfs pull"},
        [UNREAD_PACKED] = {"a 7z or RAR archive", "unpack it with", "bsdtar -xf ", ""},
        [UNREAD_NESTED_ARCHIVE] = {"an archive inside an archive", "unpack the outer one", NULL,
                                   NULL},
        [UNREAD_BINARY] = {"binary data", "export it as an edge list, CSV, GraphML or N-Triples",
                           NULL, NULL}};
    if (!kinds[format].before)
        return FAIL(error, ERROR_INPUT, "%s: this is %s, which stein does not read; %s", file,
                    kinds[format].what, kinds[format].remedy);
    bool is_plain = is_plain_file(file);
    return FAIL(error, ERROR_INPUT, "%s: this is %s, which stein does not read; %s%s: %s%s%s", file,
                kinds[format].what, is_plain ? "" : "unpack it to a FILE of its own; then ",
                kinds[format].remedy, kinds[format].before,
                is_plain ? SHELL_WORD(text_of(file)) : "FILE", kinds[format].after);
}
