#include "src/index/names/cost_text.h"
#include "src/index/names/dictionary.h"
#include "src/index/names/shortlist.h"
#include "src/index/names/words.h"
#include "tests/support/expect_texts.h"
#include "tests/support/suite.h"

static void expect_words(const char *text, const char *expected) {
    Error error = {0};
    TextList words = {0};
    REQUIRE_OK(words_of_text(text_of(text), &words, &error), &error);
    expect_texts(&words, expected);
}

static void expect_name(const char *name, bool iris, const char *expected) {
    Error error = {0};
    TextList words = {0};
    REQUIRE_OK(words_of_name(text_of(name), iris, &words, &error), &error);
    expect_texts(&words, expected);
}

static void words_lose_case_and_accents(void) {
    expect_words("  John_LENNON's 2nd-best ", "john|lennon|s|2nd|best|");
    expect_words("Beyoncé Beyonce\u0301 STRAẞE İstanbul", "beyonce|beyonce|strasse|istanbul|");
    expect_words("Łódź Bjørn ﬁn ＡＢＣ", "lodz|bjorn|fin|abc|");
    expect_words("ΟΔΌΣ οδός Ёлка", "οδοσ|οδοσ|елка|");
    expect_words("Pepsi™ Max co\u00adop", "pepsi|max|coop|");
    expect_words("مُحَمَّد", "محمد|");
    expect_words("काम कम", "काम|कम|");
    expect_words("bad\xff\xc3 bytes\xe2\x82", "bad|bytes|");
    expect_words("?! \u0301", "");
}

static void unspaced_scripts_are_cut_into_characters(void) {
    expect_words("東京大学", "東|京|大|学|");
    expect_words("関東、京都", "関|東| |京|都|");
    expect_words("新iPhone手机 5", "新|iphone|手|机|5|");
    expect_words("ガス ｶﾞ", "カ\u3099|ス| |カ\u3099|");
    expect_words("กิน", "ก|\u0e34|น|");
}

static void an_iri_counts_by_its_local_name(void) {
    expect_name("http://example.org/people/John_Lennon", false, "john|lennon|");
    expect_name("http://example.org/terms#Band", true, "band|");
    expect_name("http://example.org/band/Mot%C3%B6rhead/", true, "motorhead|");
    expect_name("/en/abbey_road", true, "abbey|road|");
    expect_name("urn:isbn:12%4", true, "12|4|");
    expect_name("AC/DC", false, "ac|dc|");
}

static void short_texts_are_their_own_keys(void) {
    static const char digits[] = "123456789";
    for (size_t length = 1; length <= 8; length++) {
        Key key = key_of((Text){digits, length});
        CU_ASSERT(!(key & KEY_HASHED) && text_equal(key_text(&key), (Text){digits, length}));
    }
    CU_ASSERT((key_of(text_of(digits)) & KEY_HASHED) != 0);
    CU_ASSERT((key_of(text_of("123456é")) & KEY_HASHED) != 0);
    CU_ASSERT(key_of((Text){"1", 2}) != key_of((Text){"1", 1}));
    /* Stored indexes depend on these. */
    CU_ASSERT_EQUAL(key_of(text_of("ab")), 0x6261);
    CU_ASSERT_EQUAL(key_of(text_of("")), 0xad06800538d394c2);
}

static void slips_are_near(void) {
    CU_ASSERT_EQUAL(spelling_distance(text_of("lennon"), text_of("lennon")), 0);
    CU_ASSERT_EQUAL(spelling_distance(text_of("lenon"), text_of("lennon")), 1);
    CU_ASSERT_EQUAL(spelling_distance(text_of("jhon"), text_of("john")), 1);
    CU_ASSERT_EQUAL(spelling_distance(text_of("macartny"), text_of("mccartney")), 2);
    CU_ASSERT_EQUAL(spelling_distance(text_of("john"), text_of("jane")), TOO_FAR);
}

static void expect_cost(WeightScale scale, Cost cost, const char *expected) {
    char text[COST_TEXT_SIZE];
    CU_ASSERT_STRING_EQUAL(cost_text(&scale, cost, text), expected);
}

static void costs_are_exact_decimals(void) {
    expect_cost((WeightScale){0, 0, 1}, 0, "0");
    expect_cost((WeightScale){3, 0, 1}, 3500, "3.5");
    expect_cost((WeightScale){3, 0, 1}, 20000, "20");
    expect_cost((WeightScale){4, 0, 1}, 25, "0.0025");
    expect_cost((WeightScale){0, 3, 1}, 12, "12000");
    expect_cost((WeightScale){1, 0, 7}, 7 * 15 + 6, "1.5");
    expect_cost((WeightScale){0, 2, 7}, 6, "0");
    char text[COST_TEXT_SIZE];
    WeightScale huge = {0, WEIGHT_EXPONENT_LIMIT, 1}, tiny = {WEIGHT_EXPONENT_LIMIT, 0, 1};
    CU_ASSERT_EQUAL(strlen(cost_text(&huge, UINT64_MAX, text)), WEIGHT_EXPONENT_LIMIT + 20);
    CU_ASSERT_EQUAL(strlen(cost_text(&tiny, 1, text)), WEIGHT_EXPONENT_LIMIT + 2);
}

int main(void) {
    static const Test tests[] = {TEST(words_lose_case_and_accents),
                                 TEST(unspaced_scripts_are_cut_into_characters),
                                 TEST(an_iri_counts_by_its_local_name),
                                 TEST(short_texts_are_their_own_keys),
                                 TEST(slips_are_near),
                                 TEST(costs_are_exact_decimals)};
    return RUN_SUITE(tests);
}
