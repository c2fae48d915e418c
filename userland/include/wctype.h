/** Classes of wide characters. In the "C" locale only ASCII characters belong to any. */
#pragma once

typedef __WINT_TYPE__ wint_t;
/** A class from wctype. */
typedef int (*wctype_t)(wint_t);
/** A mapping from wctrans. */
typedef wint_t (*wctrans_t)(wint_t);

#define WEOF ((wint_t) - 1)

/** isalnum for a wide character. */
int iswalnum(wint_t c);
/** isalpha for a wide character. */
int iswalpha(wint_t c);
/** isblank for a wide character. */
int iswblank(wint_t c);
/** iscntrl for a wide character. */
int iswcntrl(wint_t c);
/** isdigit for a wide character. */
int iswdigit(wint_t c);
/** isgraph for a wide character. */
int iswgraph(wint_t c);
/** islower for a wide character. */
int iswlower(wint_t c);
/** isprint for a wide character. */
int iswprint(wint_t c);
/** ispunct for a wide character. */
int iswpunct(wint_t c);
/** isspace for a wide character. */
int iswspace(wint_t c);
/** isupper for a wide character. */
int iswupper(wint_t c);
/** isxdigit for a wide character. */
int iswxdigit(wint_t c);
/** tolower for a wide character. */
wint_t towlower(wint_t c);
/** toupper for a wide character. */
wint_t towupper(wint_t c);
/** The class with a name such as "alpha", or 0. */
wctype_t wctype(const char *name);
/** Is the character in the class? */
int iswctype(wint_t c, wctype_t type);
/** The mapping named "tolower" or "toupper", or 0. */
wctrans_t wctrans(const char *name);
/** Applies a mapping. */
wint_t towctrans(wint_t c, wctrans_t mapping);
