/* The rules by which a table's ends and weight are guessed. */
#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#define PATH "a|b; b|c"
#define WEIGHED "a|b|15e-1; b|c|2"
#define AGAIN "run again with "

static void ends_are_found_by_their_names(void) {
    static const ReadCase cases[] = {
        {"id,u,v,key\n7,a1,b1,0\n8,b1,c1,0\n", .items = "a1|b1; b1|c1"},
        {"u,v\nann,bob\n", .items = "ann|bob"},
        {"relation,x_id,x_type,y_id,y_type\nr,a,t,b,t\nr,b,t,c,t\n", .items = "a|b|1|r; b|c|1|r"},
        {"study\tGene A\tGene B\ns\ta\tb\ns\tb\tc\n", .items = PATH},
        {"x1,y1,x2,y2,fnode,tnode\n0.5,1.5,0.6,1.6,a,b\n0.6,1.6,0.7,1.7,b,c\n",
         .options.weights = "none", .items = PATH},
        {"who,whom,start,end\na,b,2001,2004\nb,c,2002,2003\n", .items = PATH},
        {"person,friend,city1,city2\na,b,Ulm,Rom\nb,c,Rom,Ulm\n", .options.header = "yes",
         .items = PATH},
        {"col1\tcol2\tcol3\na\tr\tb\nb\tr\tc\n", .items = "a|b|1|r; b|c|1|r"},
        {"n,Entrez A,Entrez B,Symbol A,Symbol B\n1,5,6,a,b\n",
         .refusal = "5 (Symbol B); " AGAIN "--columns 4,5"},
        {"user,item,tag1,tag2,cost\nann,cup,p,q,2\n", .items = "ann|cup|2"},
        {"citing,cited\nP1,P2\n", .items = "P1|P2"},
        {"user,order,from_city,to_city\nann,o1,a,b\n", .items = "a|b"},
        {"length_m,node2,node1\n1.5,b,a\n2,c,b\n", .items = WEIGHED},
        {"BRCA1 BRCA2\nEGR1 TP53\n", .items = "BRCA1|BRCA2; EGR1|TP53"},
        {"u v\nw x\n", .items = "u|v; w|x"},
        {"node1 node2\nnode3 node4\n", .items = "node1|node2; node3|node4"}};
    CHECK_READ_CASES(cases);
}

static void guessed_ends_are_checked_against_the_rows(void) {
    static const ReadCase cases[] = {
        {"way,lit,length\n7,true,5\n8,false,6\n", .refusal = "no ends"},
        {"fid,name,surface,length\n7,Mill,tar,5\n8,Yard,mud,6\n", .refusal = "no ends"},
        {"road,lit,length\na1,t,5\nb1,f,6\nc1,t,5\nd1,f,6\ne1,t,7\n", .refusal = "true and false"},
        {"osmid,lit,length\n71,1,5\n73,0,6\n74,1,5\n78,0,6\n79,1,7\n", .refusal = "own id"},
        {"lat,lon,alt\n1.5,2.5,9\n1.6,2.6,8\n", .refusal = "coordinates"},
        {"e1\ta\tb\ne2\tb\tc\n", .refusal = AGAIN "--columns 2,3"},
        {"id,parent_id,name\n1,0,x\n2,1,y\n3,1,z\n", .refusal = AGAIN "--columns 1,2"},
        {"1 2 5 1286901355\n2 3 7 1286901356\n1 3 9 1286901357\n",
         .refusal = AGAIN "--columns 1,2,3"},
        {"cost_m,who,whom\n1.5,a,b\n2,b,c\n", .refusal = AGAIN "--columns 2,3,1"},
        {"2B,410,AER,KZN\n2B,410,KZN,LED\n3U,77,LED,AER\n3U,77,AER,OVB\n",
         .refusal = AGAIN "--columns 3,4"},
        {"a 5 7\nb 7 9\n", .items = "a|5|7; b|7|9"}};
    CHECK_READ_CASES(cases);
}

static void weights_need_evidence(void) {
    static const ReadCase cases[] = {
        {"u,v,voltage,line_length_m\na1,b1,110,1.5\n", .items = "a1|b1|15e-1"},
        {"source,target,workFrom\na,b,2001\nb,c,2012\n", .items = PATH, .note = "years"},
        {"source,target,link_type\na,b,1\nb,c,3\n", .items = PATH},
        {"source,target,etype\na,b,1\nb,c,3\n", .items = PATH},
        {"source,target,when\na,b,20240131\nb,c,20231201\n", .items = PATH, .note = "dates"},
        {"source,target,cost_per_year\na,b,1.5\nb,c,2\n", .items = WEIGHED},
        {"source,target,price_index\na,b,1.5\nb,c,2\n", .items = WEIGHED},
        {"source,target,cost_s,reverse_cost_s\na,b,-1,1.5\nb,c,2,-1\n", .items = WEIGHED},
        {"source,target,other\na,b,\nb,c,4\nc,d,\n", .items = PATH "; c|d", .note = "gaps"},
        {"source,target,weight\na,b,\nb,c,\n", .items = PATH},
        {"a b 2001\nb c 2002\nc d 2003\nd e 2001\ne f 1999\n", .refusal = AGAIN "--columns 1,2"},
        {"a b {'length': 1.5, 'name': 'x, y: z'}\nb c {'year': 1999, 'length': 2}\n",
         .items = WEIGHED},
        {"a b {'km': 1.5, 'lanes': 2}\n", .refusal = AGAIN "--columns 1,2,km"},
        {"a b {'km': 1.5, 'lanes': 2}\n", .options.columns = "1,2,km", .items = "a|b|15e-1"},
        {"source,target,cost,reverse_cost\na,b,-1,1.5\nb,c,3,2\nc,d,-1,-1\n",
         .items = WEIGHED "; vertex c; vertex d"},
        {"a\tb\t1,200.5\nb\tc\t1,300\n", .items = "a|b|12005e-1; b|c|13e2"},
        {"a;b;1.200,5\nb;c;1.300\n", .items = "a|b|12005e-1; b|c|13e2"},
        {"a b 1,200.5\nb c 1.200,5\n", .items = "a|b|12005e-1; b|c|12005e-1"},
        {"a b 1,200.5\n", .options.decimal = "comma", .refusal = "--decimal"}};
    CHECK_READ_CASES(cases);
}

#define SCORES(name, one, two) "source,target," name "\na,b," one "\nb,c," two "\n"

static void scores_are_converted_or_refused(void) {
    static const ReadCase cases[] = {
        {SCORES("probability", "0.5", "1"), .refusal = AGAIN "--weights confidence"},
        {SCORES("combined_score", "150", "999"), .refusal = AGAIN "--weights confidence:1000"},
        {SCORES("bitScore", "150", "999"), .refusal = AGAIN "--weights strength"},
        {SCORES("correlation", "-0.5", "1"), .refusal = AGAIN "--weights none"},
        {"# a b score\n1 2 0.5\n", .refusal = AGAIN "--weights confidence"},
        {SCORES("jaccard_index", "0.5", "1"), .refusal = AGAIN "--weights confidence"},
        {SCORES("cooccurrence_count", "5", "1"), .refusal = AGAIN "--weights strength"},
        {SCORES("stop_count", "1.5", "2"), .items = WEIGHED, .note = "--weights strength"},
        {SCORES("dissimilarity", "1.5", "2"), .items = WEIGHED},
        {SCORES("score", "1.5", "2"), .options.weights = "cost", .items = WEIGHED},
        {SCORES("score", "1.5", "2"), .options.columns = "1,2,score", .items = WEIGHED,
         .note = "weakest"},
        {SCORES("score", "x", "-2"), .options.weights = "none", .items = PATH},
        {SCORES("score", "0.5", "1"), .options.weights = "confidence",
         .items = "a|b|693147e-6; b|c|0"},
        {SCORES("score", "999", "0"), .options.weights = "confidence:1000",
         .items = "a|b|1001e-6; vertex b; vertex c"},
        {SCORES("weight", "3", "0.25"), .options.weights = "strength",
         .items = "a|b|333333e-6; b|c|4"},
        {SCORES("score", "0.5", "1.5"), .options.weights = "confidence",
         .refusal = "input:3: the confidence '1.5'"},
        {SCORES("score", "1e-300", "1"), .options.weights = "strength",
         .refusal = "input:2: the strength"},
        {"source,target,length,score\na,b,9,0.5\n", .options.weights = "strength",
         .items = "a|b|2"},
        {"p sp 2 1\na 1 2 4\n", .options.weights = "strength", .items = "1|2|25e-2"},
        {"2 1 1\n2 4\n1 4\n", .options.weights = "none", .items = "1|2"},
        {"source,target,score\n", .options.weights = "strength", .items = ""},
        {"a b\n", .options.weights = "strength", .refusal = "nothing to convert"},
        {"a b 1\n", .options.weights = "confidence:0", .refusal = "positive number"}};
    CHECK_READ_CASES(cases);
}

static void names_follow_the_header_and_the_rows(void) {
    static const ReadCase cases[] = {
        {"userId,movieId\n1,1\n", .items = "user:1|movie:1"},
        {":START_ID(Shop),:END_ID(Town)\n1,2\n2,3\n", .items = "Shop:1|Town:2; Shop:2|Town:3"},
        {"Person.id|Tag.id\n1|7\n2|8\n", .items = "1|7; 2|8"},
        {"user_id,friend_id\n1,2\n2,3\n", .items = "1|2; 2|3"},
        {"Employee.Id,Manager.Id\n1,2\n2,3\n", .items = "1|2; 2|3"},
        {"nurse_id,ward_id\n1,2\n2,3\n", .items = "1|2; 2|3", .note = "assumed to be one vertex"},
        {"x\xC2\xA0y z\n", .name = "g.adjlist", .items = "x\xC2\xA0y|z", .note = "no-break"},
        {"+ - 1\n- * 2\n", .items = "+|-; -|*|2"},
        {"from,to,km\nEurope,NA,3\nAsia,NA,4\n", .items = "Asia|NA|4; Europe|NA|3"},
        {"a\t-\n\\N\tb\n", .items = "vertex a; vertex b", .note = "2 rows with a placeholder"},
        {"a,\"-\"\n", .items = "a|-"},
        {"1 NA\n2 3\n", .items = "2|3; vertex 1"},
        {"child,parent\nann,NULL\nbob,NULL\n", .items = "vertex ann; vertex bob"},
        {"ZA NA\nBW NA\n", .items = "BW|NA; ZA|NA"},
        {"(0, 0) (0, 1) {'weight': 2}\n(0, 1) ('a b', 1) {}\n",
         .items = "(0, 0)|(0, 1)|2; (0, 1)|('a b', 1)"},
        {"node1\tlabel\tnode2\nQ1\tlabel\t'it\\'s'@en|'es'@de\nQ1\tP2\tQ3\n",
         .items = "Q1|Q3|1|P2; label Q1|it's; label3 Q1|es"}};
    CHECK_READ_CASES(cases);
}

#define TNTP                                                                                       \
    "<NUMBER OF LINKS> 2\n<END OF METADATA>\n~\tInit node\tTerm node\tCapacity\tLength "           \
    "(ft)\t;\n\t1\t2\t900\t6\t;\n"

static void conventions_of_collections_are_known(void) {
    static const ReadCase cases[] = {
        {TNTP "~ note\n 2 3 800 4;\n", .items = "1|2|6; 2|3|4"},
        {TNTP, .refusal = "truncated"},
        {"2\n0 1 0\n1 2 5\n", .items = "0|1|1|0; 1|2|1|5"},
        {"3\n2\n0 1 0.5\n1 2 5\n", .items = "0|1|5e-1; 1|2|5"},
        {"n#from#to#wkt\n1#a#b#LINESTRING(1 1,2 2)\n2#b#c#LINESTRING(2 2,3 3)\n", .items = PATH},
        {"h://x#a h://x#b\n", .items = "h://x#a|h://x#b"}};
    CHECK_READ_CASES(cases);
}

static void skipping_is_offered_only_for_bad_lines(void) {
    static const char *const files[] = {"a b 1\nb c 2\nc d 3\nd e ?x\n",
                                        "a b 1\nb c 2\nc d 3\nd e -1\n", "a,b,5 km\nb,c,6 km\n",
                                        "a\nb\nc\n"};
    Path directory = scratch_create();
    for (size_t at = 0; at < sizeof files / sizeof *files; at++) {
        Path path = share_file(&directory, "input", text_of(files[at]));
        Transcript transcript = transcribe(&(const char *){path.text}, 1, NULL);
        CU_ASSERT(!transcript.ok &&
                  (strstr(transcript.error.message, "--skip-bad-lines") != NULL) == (at == 0));
        transcript_free(&transcript);
    }
    scratch_remove(&directory);
    static const ReadCase cases[] = {
        {"a\nb\n", .options.skip_bad_lines = true, .refusal = "nothing is left"}};
    CHECK_READ_CASES(cases);
}

int main(void) {
    static const Test tests[] = {TEST(ends_are_found_by_their_names),
                                 TEST(guessed_ends_are_checked_against_the_rows),
                                 TEST(weights_need_evidence),
                                 TEST(scores_are_converted_or_refused),
                                 TEST(names_follow_the_header_and_the_rows),
                                 TEST(conventions_of_collections_are_known),
                                 TEST(skipping_is_offered_only_for_bad_lines)};
    return RUN_SUITE(tests);
}
