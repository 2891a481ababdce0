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
