#include "src/index/names/iri_parts.h"

Text iri_without_brackets(Text iri) {
    bool bracketed = iri.length > 2 && iri.bytes[0] == '<' && iri.bytes[iri.length - 1] == '>';
    return bracketed ? (Text){iri.bytes + 1, iri.length - 2} : iri;
}

static bool ends_namespace(char byte) {
    return byte == '/' || byte == '#';
}

Text iri_local_name(Text iri) {
    while (iri.length > 0 && ends_namespace(iri.bytes[iri.length - 1]))
        iri.length--;
    size_t after_colon = 0;
    for (size_t at = iri.length; at > 0; at--) {
        if (ends_namespace(iri.bytes[at - 1])) return text_after(iri, at);
        if (iri.bytes[at - 1] == ':' && after_colon == 0) after_colon = at;
    }
    return text_after(iri, after_colon);
}
