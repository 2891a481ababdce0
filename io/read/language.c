#include "io/read/language.h"

#include "io/read/fields.h"

static bool is_tag(Text tag) {
    for (size_t at = 0; at < tag.length; at++)
        if (!is_letter(tag.bytes[at]) && (at == 0 || !is_one_of(tag.bytes[at], "-0123456789")))
            return false;
    return tag.length > 0;
}

bool check_languages(const char *option, Error *error) {
    if (!option) return true;
    Fields fields = fields_of(text_of(option), ',');
    size_t count = 0;
    for (Field field; take_field(&fields, &field);)
        if (!is_tag(field.text) || ++count > LANGUAGE_LIMIT)
            return FAIL(error, ERROR_INPUT,
                        "--language '%s': give up to %d language tags, such as de,en or pt-BR",
                        option, LANGUAGE_LIMIT);
    return true;
}

/* As "de-CH" is of "de". */
static bool is_regional_form(Text tag, Text language) {
    return tag.length > language.length && tag.bytes[language.length] == '-' &&
           equal_in_any_case((Text){tag.bytes, language.length}, language);
}

TextRole label_role(const char *option, Text tag) {
    TextRole role = TEXT_LABEL;
    bool is_neutral = tag.length == 0 || is_word(tag, "mul");
    if (option) {
        Fields fields = fields_of(text_of(option), ',');
        for (Field wanted; take_field(&fields, &wanted); role += 2) {
            if (equal_in_any_case(tag, wanted.text)) return role;
            if (is_regional_form(tag, wanted.text) || is_regional_form(wanted.text, tag))
                return role + 1;
        }
        if (is_neutral) return role;
        role++;
    }
    if (tag.length == 0 || is_word(tag, "en")) return role;
    if (is_neutral) return role + 1;
    return is_regional_form(tag, text_of("en")) ? role + 2 : role + 3;
}
