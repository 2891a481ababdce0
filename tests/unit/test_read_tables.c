#include "io/read/decimal.h"
#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#define PATH "a|b|15e-1; b|c|2"

static bool parses_as(const char *text, uint64_t digits, int32_t exponent, bool rounded) {
    Decimal value;
    return decimal_parse(text_of(text), '.', &value) == DECIMAL_OK && value.digits == digits &&
           value.exponent == exponent && value.rounded == rounded;
}

static void decimals_are_exact(void) {
    CU_ASSERT(parses_as("1200", 12, 2, false) && parses_as("+.250", 25, -2, false));
    CU_ASSERT(parses_as("1.5E-3", 15, -4, false) && parses_as("-0.0", 0, 0, false));
    CU_ASSERT(parses_as("0.30000000000000004", 30000000000000004, -17, false));
    CU_ASSERT(parses_as("0.0000000000000000000000000007", 7, -28, false));
    CU_ASSERT(parses_as("99999999999999999995", 1, 20, true) && parses_as("1e-999", 0, 0, true));
    CU_ASSERT(parses_as("1000000000000000000000000", 1, 24, false));
    Decimal value;
    static const char *const malformed[] = {"", ".", "e5", "1e", "1.2.3", "0x10", "1 ", "+-1"};
    for (size_t at = 0; at < sizeof malformed / sizeof *malformed; at++)
        CU_ASSERT(decimal_parse(text_of(malformed[at]), '.', &value) == DECIMAL_MALFORMED);
    CU_ASSERT(decimal_parse(text_of("1e99999999999999999999999"), '.', &value) ==
              DECIMAL_NOT_FINITE);
}

static void ordinary_files_read_as_clean_ones(void) {
    static const ReadCase cases[] = {
        {"a b 1.5\nb c 2\n", .items = PATH, .note = "weight in column 3"},
        {"\xEF\xBB\xBF"
         "a b 1.5\r\n\r\n  \r\nb  c\t2e0",
         .items = PATH},
        {"a,b,1.5\rb,c,2\r", .items = PATH},
        {"# note\n% note\na b 1.5 # why\n#b z 9\nb c 2\n", .items = PATH, .note = "1 comment line"},
        {"```csv\na, b , 1.5,\n\"b\",\"c\",\"2\",\n,,,\n```\n", .items = PATH},
        {"a\t\tb\t1.5\nb\t\tc\t\t2\n", .items = PATH},
        {"a|b|1.5\nb|c|2\n", .items = PATH},
        {"a;b;1,5\nb;c;2\n", .items = PATH, .note = "decimal commas"},
        {"a b 1,5\nb c 2\n", .items = PATH},
        {"sep=;\nFrom;To;Cost\na;b;1,5\nb;c;2\n", .items = PATH},
        {"Roads of 2020\n\nSOURCE ,Target,WEIGHT\na,b,1.5\nb,c,2\n", .items = PATH,
         .note = "title"},
        {"Made,2020-01-02\nEnds,,Size\nsource,target,weight\na,b,1.5\nb,c,2\n", .items = PATH},
        {"My small graph of roads\na b 1.5\nb c 2\n", .items = PATH, .note = "title"},
        {"Roads from here to there\nfrom to cost\na b 1.5\nb c 2\n", .items = PATH},
        {"source,target,weight\n#later\na,b,1.5\nb,c,2\n", .items = PATH},
        {"weight,target,note,source\n1.5,b,x,a\n2,c,y,b\n", .items = PATH},
        {"town,other,km\na,b,1.5\nb,c,2\n", .items = PATH, .note = "3 (km) (assumed"},
        {"# source target weight\na b 1.5\nb c 2\n", .items = PATH},
        {"\xFF\xFE"
         "a\0\t\0\xE9\0\r\0\n\0",
         .length = 12, .items = "a|é", .note = "UTF-16LE"},
        {"\0a\0 \0b\0\n", .length = 8, .items = "a|b"},
        {"caf\xE9 \x80\né café\n", .items = "café|€; é|café", .note = "Windows-1252"},
        {"\xC0 \xC1\n", .items = "А|Б", .options.encoding = "cp1251"},
        {"\xC0 b\n", .items = "\xC0|b", .options.encoding = "utf-8"},
        {"", .items = "", .note = "no edges"},
        {"1\t2\t\n2\t3\t\n", .items = "1|2; 2|3"},
        {"id_1,id_2,remark\n1,2,seen\n2,3,seen\n", .items = "1|2; 2|3"},
        {"id_1,id_2\n", .items = ""},
        {"source,target,weight\n", .items = ""}};
    CHECK_READ_CASES(cases);
}

static void exports_of_tools_are_understood(void) {
    static const ReadCase cases[] = {
        {",source,target,weight\n0,a,b,1.5\n1,b,c,2.0\n", .items = PATH},
        {"\tx\ty\tkm\n0\ta\tb\t1.5\n1\tb\tc\t2\n", .items = PATH},
        {",0,1,2\n0,a,b,1.5\n1,b,c,2\n", .items = PATH},
        {"0,1,2\na,b,1.5\nb,c,2\n", .items = PATH},
        {",0,1\n0,5,6\n1,6,7\n", .items = "5|6; 6|7"},
        {"a b {'weight': 1.5}\nb c {'x': 1, 'weight': np.float64(2.0)}\n", .items = PATH},
        {"a b {}\nb c {}\n", .items = "a|b; b|c"},
        {"a,b,{'weight': 1.5, 'x': 1}\nb,c,{'weight': 2, 'x': 1}\n", .items = PATH},
        {"\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", .items = "a|b; b|c"},
        {"\"x\" \"y\" \"km\"\n\"1\" \"a\" \"b\" 1.5\n\"2\" \"b\" \"c\" 2\n", .items = PATH},
        {"Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,0,,,1.5\nb,c,Directed,1,,,2\n",
         .items = PATH},
        {":START_ID(P),since:int,:END_ID(P),:TYPE,weight:float\na,9,b,KNOWS,2\n",
         .items = "a|b|2|KNOWS"},
        {"_id,_labels,name,_start,_end,_type\n0,:P,x,,,\n1,:P,y,,,\n,,,0,1,KNOWS\n",
         .items = "0|1|1|KNOWS", .note = "2 rows without ends"},
        {"node1,node2\nann,bob\n", .items = "ann|bob"},
        {"# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", .items = "1|2; 2|3",
         .note = "may be truncated"},
        {"% sym posweighted\n% 2 3 3\n1 2\t4 1000000000\n2 3\t5 1000000001\n",
         .items = "1|2|4; 2|3|5"},
        {"% asym unweighted\n1 2 1 1000000000\n", .items = "1|2"},
        {"% bip unweighted\n1 1\n", .items = "left:1|right:1"},
        {"3 2\n1 2 4\n2 3 5\n", .items = "1|2|4; 2|3|5", .note = "counts"}};
    CHECK_READ_CASES(cases);
}

static void names_are_any_strings(void) {
    static const ReadCase cases[] = {
        {"\"Doe, J\",\"say \"\"hi\"\"\"\n\"two\nlines\",x\n",
         .items = "Doe, J|say \"hi\"; two\nlines|x"},
        {"New York\tSan Jose\nSan Jose\tReno\n", .items = "New York|San Jose; San Jose|Reno"},
        {"New York,Reno\nReno,Salt Lake City\n", .items = "New York|Reno; Reno|Salt Lake City"},
        {"\"Al\" Smith\t\"b\nc\td\"\n", .items = "\"Al\" Smith|\"b; c|d\""},
        {"\"New York\" Reno 2\n", .items = "New York|Reno|2"},
        {"#red #blue\n# a comment\n#blue x\n", .items = "#blue|x; #red|#blue"},
        {"source,target\n#red,x\n", .items = "#red|x"},
        {"#red x\n#red y\n#blue x\n", .items = "#blue|x; #red|x; #red|y"},
        {"source a\na target\n", .items = "a|target; source|a"},
        {"start end\nend x\n", .items = "end|x; start|end"},
        {"root 1\n2 3\n4 5\n", .items = "2|3; 4|5; root|1"},
        {"a 1 2\ne 1 2\nc 2 3\np 1 2\n", .items = "a|1|2; c|2|3; e|1|2; p|1|2"},
        {"v1 v2\nv3 v4\n", .items = "v1|v2; v3|v4"},
        {"007 7\n", .items = "007|7"},
        {"<b> </b>\n", .items = "<b>|</b>"},
        {"1 2\n2 3\n", .name = "liar.nt.gz", .items = "1|2; 2|3"},
        {"1 2\n2 3\n", .name = "liar.graph", .items = "1|2; 2|3"}};
    CHECK_READ_CASES(cases);
}

static void ambiguity_is_stated_or_refused(void) {
    static const ReadCase cases[] = {
        {"0 5 6 0.5\n1 6 7 2\n", .refusal = "--columns 2,3,4"},
        {"0 5 6 0.5\n", .items = "5|6|5e-1", .options.columns = "2,3,4"},
        {"0 5 6 -1\n", .items = "5|6", .options.columns = "2,3"},
        {"x,y,km,min\na,b,1,2\n", .refusal = "--columns"},
        {"x,y,km,min\na,b,1,2\n", .items = "a|b|2", .options.columns = "X,y,min"},
        {"x,y,km\na,b,1\n", .refusal = "'miles'", .options.columns = "x,y,miles"},
        {"a b\n", .refusal = "no column 3", .options.columns = "1,2,3"},
        {"a b\n", .refusal = "twice", .options.columns = "1,1"},
        {"a b\n", .refusal = "--columns '1'", .options.columns = "1"},
        {"a b\n", .refusal = "--input-format 'xls'", .options.format = "xls"},
        {"a b\n", .refusal = "--encoding", .options.encoding = "klingon"},
        {"id,person,friend\n1,5,6\n", .refusal = "run again with --columns 2,3"},
        {"1 2 1286901355\n", .items = "1|2|1286901355", .note = "timestamps"},
        {"from,to,timestamp\n1,2,1286901355\n", .items = "1|2", .note = "ignored"},
        {"person,friend\nann,bob\n", .items = "ann|bob; person|friend", .note = "--header yes"},
        {"person,friend\nann,bob\n", .items = "ann|bob", .options.header = "yes"},
        {"source,target\nann,bob\n", .items = "ann|bob; source|target", .options.header = "no"},
        {"a\tb\t1,234\n", .refusal = "--decimal"},
        {"a\tb\t1,234\n", .items = "a|b|1234", .options.decimal = "point"},
        {"a;b;1.234,5\n", .items = "a|b|12345e-1", .options.decimal = "comma"},
        {"a:b c\n", .items = "a|b c", .options.delimiter = ":"},
        {"a b 2\nb c\nc d 3\n", .items = "a|b|2; b|c; c|d|3", .note = "1 row without the weight"},
        {"a b x\nc d y\n", .refusal = "--input-format triples"},
        {"a b x\nb c x\n", .items = "a|b|1|x; b|c|1|x"},
        {"1\t2\tretweet\t0\t#a\n2\t3\tretweet\t1\t#a\t#b\n", .items = "1|2; 2|3"}};
    CHECK_READ_CASES(cases);
}

static void triples_have_relations(void) {
    const ReadCase cases[] = {{"a\tknows\tb\n", .items = "a|b|1|knows", .note = "triples"},
                              {"head\trelation\ttail\na\tknows\tb\n", .items = "a|b|1|knows"},
                              {"a knows b\nb likes c\n", .items = "a|b|1|knows; b|c|1|likes"},
                              {"10\t_is\t20\n20\t_is\t30\n", .items = "10|20|1|_is; 20|30|1|_is"},
                              {"1 7 2\n", .items = "1|2|1|7", .options.format = "triples"},
                              {"a\tp\tb\na\tq\tc\na\tis\tCat\na\tcalled\tTom\n",
                               .items = "a|b|3|p; label a|Tom; text a|Cat",
                               .options = {.exclude_predicates = OPTION_LIST("q"),
                                           .type_predicates = OPTION_LIST("is"),
                                           .label_predicates = OPTION_LIST("called"),
                                           .predicate_weights = OPTION_LIST("p=3")}}};
    CHECK_READ_CASES(cases);
}

static void bad_lines_are_named(void) {
    static const ReadCase cases[] = {
        {"a b\n\nlonely\nb c\n", .refusal = "input:3: an edge needs two vertices"},
        {"a b 1\nb c -2\n", .refusal = "input:2: the weight '-2' is negative"},
        {"a b NaN\nb c 1\n", .refusal = "input:1: the weight 'NaN' is not finite"},
        {"a b heavy\nb c 1\n", .refusal = "input:1: the weight 'heavy' is not a number"},
        {"1 2 3\n2 3 x\n3 4 y\n", .refusal = "input:2: the weight 'x'"},
        {"id_1,id_2\n1,2\n#N/A,3\n", .refusal = "input:3: a vertex in '#N/A,3'"},
        {"x,y,km\n,,-\na,b,1\nb,c,2\n", .refusal = "input:2: an edge needs"},
        {"a,b,1\nb,c,\nc,d,1\n", .refusal = "input:2: the weight is missing"},
        {"a,b,5 km\nb,c,6 km\n", .refusal = "input:1: the weight '5 km'"},
        {"source,target,weight\na,b,1,234.5\n", .refusal = "input:2: '234.5' lies past"},
        {"a b\nb c\nNew York Reno\n", .refusal = "input:3: the weight 'Reno'"},
        {"a,b\n\"x\ny\",z\nb,\"c\nc,d\n", .refusal = "input:4: a quote"},
        {"a b 1\nx\nb c z\nc d 2\n", .items = "a|b; c|d|2", .options.skip_bad_lines = true,
         .note = "skipped 2 bad lines, the first at line 2"},
        {"\xFF\xFE"
         "a\0 \0b",
         .length = 7, .refusal = "truncated"},
        {"digraph g {\na -> b\n}\n", .refusal = "DOT"},
        {"\1\2\3\4 \5\6\7\1\2\3\n", .refusal = "binary data"}};
    CHECK_READ_CASES(cases);
}

static void label_tables_give_text(void) {
    static const char *const tables[][2] = {
        {"id,code,page_name\n1,77,\"Doe, J\"\n2,,\n",
         "annotation label 1|Doe, J; annotation text 1|77"},
        {"1\tfirst one\tx\n", "annotation label 1|first one; annotation text 1|x"},
        {"1 first  one\n2 b\n", "annotation label 1|first  one; annotation label 2|b"},
        {",id,name\n0,1,Ann\n", "annotation label 1|Ann"}};
    Path directory = scratch_create(), graph = share_file(&directory, "graph", text_of(""));
    for (size_t at = 0; at < sizeof tables / sizeof *tables; at++) {
        Path labels = share_file(&directory, "labels", text_of(tables[at][0]));
        ReadOptions options = {.labels = OPTION_LIST(labels.text)};
        Transcript transcript = transcribe(&(const char *){graph.text}, 1, &options);
        CU_ASSERT_STRING_EQUAL(transcript.sorted.items, tables[at][1]);
        transcript_free(&transcript);
    }
    scratch_remove(&directory);
}

#define MARK "\xEF\xBB\xBF"

static void joined_files_have_a_mark_each(void) {
    static const ReadCase cases[] = {
        {"a\tpp\tb\n" MARK "c\t\"d\te\nf\tpp\tg\n", .items = "a|b|1|pp; c|e|1|\"d; f|g|1|pp",
         .options = {.format = "sif"}},
        {"a b\n" MARK "b c\n", .items = "a|b; b|c", .options = {.format = "adjlist"}},
        {"<a> <p> <b> .\n" MARK "<b> <p> <c> .\n", .items = "a|b|1|p; b|c|1|p"},
        {"a,b,1\n" MARK "\"b\n1\n2\n3\n4\n5\n6\n7\n8\",c,1\nc,d,x\n",
         .refusal = "input:11:", .options = {.columns = "1,2,3"}},
    };
    CHECK_READ_CASES(cases);
}

int main(void) {
    static const Test tests[] = {TEST(decimals_are_exact),
                                 TEST(ordinary_files_read_as_clean_ones),
                                 TEST(exports_of_tools_are_understood),
                                 TEST(names_are_any_strings),
                                 TEST(ambiguity_is_stated_or_refused),
                                 TEST(triples_have_relations),
                                 TEST(bad_lines_are_named),
                                 TEST(joined_files_have_a_mark_each),
                                 TEST(label_tables_give_text)};
    return RUN_SUITE(tests);
}
