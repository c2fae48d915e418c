#pragma once

#define WCHAR_MAX __WCHAR_MAX__
#define WCHAR_MIN (L'\0' - 1 > 0 ? 0 : -WCHAR_MAX - 1)
#define WINT_MAX __WINT_MAX__
#define WINT_MIN (-WINT_MAX - 1)
