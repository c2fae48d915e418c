// Options:   --seed 12 --no-argc --concise --max-funcs 2
#include "csmith.h"


static long __undefined;


union U0 {
   signed f0 : 20;
   uint64_t  f1;
};

union U1 {
   volatile int16_t  f0;
   int32_t  f1;
   const uint16_t  f2;
   int16_t  f3;
   int16_t  f4;
};


static int32_t g_3[6] = {0x11F07B4BL,(-10L),0x11F07B4BL,0x11F07B4BL,(-10L),0x11F07B4BL};
static int16_t g_34 = 0xFE9FL;
static volatile union U1 g_40 = {0x9D70L};
static uint8_t g_44[3][5][1] = {{{0x8EL},{1UL},{0x8EL},{1UL},{0x8EL}},{{1UL},{0x8EL},{1UL},{0x8EL},{1UL}},{{0x8EL},{1UL},{0x8EL},{1UL},{0x8EL}}};
static volatile int8_t g_55 = (-1L);
static uint8_t g_57 = 0UL;
static int32_t g_67 = 0xD41D6648L;
static int32_t *g_66 = &g_67;
static volatile uint8_t g_76 = 251UL;
static union U0 g_83 = {0x96A48ADBL};
static int16_t *g_90 = &g_34;
static int16_t **g_89 = &g_90;
static volatile union U1 *g_93 = &g_40;
static volatile union U1 ** volatile g_92[6][2][2] = {{{&g_93,&g_93},{&g_93,&g_93}},{{&g_93,&g_93},{&g_93,&g_93}},{{&g_93,&g_93},{&g_93,&g_93}},{{&g_93,&g_93},{&g_93,&g_93}},{{&g_93,&g_93},{&g_93,&g_93}},{{&g_93,&g_93},{&g_93,&g_93}}};
static volatile union U1 ** const  volatile g_94[6][8] = {{&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93},{&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93},{&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93},{&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93},{&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93},{&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93,&g_93}};
static volatile union U1 ** volatile g_97 = &g_93;
static int64_t g_122 = (-10L);
static int32_t ** const  volatile g_129 = &g_66;
static uint16_t g_155 = 3UL;
static int16_t ***g_159 = &g_89;
static int16_t ****g_158 = &g_159;
static int32_t ** volatile g_160 = &g_66;
static const int16_t * const g_187 = &g_34;
static const int16_t * const *g_186 = &g_187;
static const int16_t * const **g_185[10] = {&g_186,&g_186,&g_186,&g_186,&g_186,&g_186,&g_186,&g_186,&g_186,&g_186};
static const int16_t * const ***g_184 = &g_185[1];
static int16_t g_195 = 0x1B32L;
static uint32_t g_196[9][1] = {{0xCE233F4AL},{6UL},{0xCE233F4AL},{6UL},{0xCE233F4AL},{6UL},{0xCE233F4AL},{6UL},{0xCE233F4AL}};
static uint16_t g_199 = 1UL;
static uint64_t g_204 = 1UL;
static int32_t g_206[1] = {0L};
static const union U1 g_212[3][2] = {{{-1L},{-1L}},{{-1L},{-1L}},{{-1L},{-1L}}};
static int8_t g_215 = 0xE0L;
static const volatile union U1 g_247 = {0x3580L};
static int32_t ** volatile g_286 = &g_66;
static union U1 g_300 = {-1L};
static union U1 *g_305 = &g_300;
static union U1 * const *g_304 = &g_305;
static union U1 * const **g_303 = &g_304;
static union U1 * const *** volatile g_302 = &g_303;
static volatile int8_t g_313 = 0x04L;
static uint16_t g_316[7][9][4] = {{{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL},{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL},{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL}},{{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL},{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL},{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL}},{{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL},{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL},{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0x24B9L,0UL}},{{0UL,0x1810L,0x1810L,0UL},{0x1810L,0UL,0x1810L,0x1810L},{0UL,0UL,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L}},{{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L}},{{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L}},{{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L},{0x1810L,0x24B9L,0x24B9L,0x1810L},{0x24B9L,0x1810L,0x24B9L,0x24B9L},{0x1810L,0x1810L,0UL,0x1810L}}};
static volatile union U0 g_320[3] = {{0x9DA96A55L},{0x9DA96A55L},{0x9DA96A55L}};
static int64_t g_335[7][10][3] = {{{0xFB7DF71DA4BF65BDLL,0x9AAFF6A0F1A0B109LL,(-4L)},{1L,0x9AAFF6A0F1A0B109LL,(-3L)},{(-1L),3L,4L},{0x4CAB00247E36CFAELL,(-3L),0x78EF0DAF1D0D59C8LL},{(-1L),4L,0x602DF7147C9C755FLL},{0x4CAB00247E36CFAELL,0xD6011E4A687B620DLL,0xE530967E6AB817C3LL},{(-1L),1L,1L},{1L,0x78EF0DAF1D0D59C8LL,1L},{0xFB7DF71DA4BF65BDLL,(-1L),0xE530967E6AB817C3LL},{0L,(-4L),0x602DF7147C9C755FLL}},{{(-10L),0xEE21C4F02E37A110LL,0x78EF0DAF1D0D59C8LL},{0x8DDDDBC35AC691DCLL,(-4L),4L},{3L,(-1L),(-3L)},{0x0143FD5F5532DAAFLL,0x78EF0DAF1D0D59C8LL,(-4L)},{0x0143FD5F5532DAAFLL,1L,0xCC94A39CD658C919LL},{3L,0xD6011E4A687B620DLL,0x209BB8CC1EEBF1B2LL},{0x8DDDDBC35AC691DCLL,4L,(-3L)},{(-10L),(-3L),(-5L)},{0x602DF7147C9C755FLL,(-1L),0x2C4AB7DA0E0BFF93LL},{0xCFFACD8785AC9E43LL,(-1L),0x558DE3D5871B233FLL}},{{0xD6011E4A687B620DLL,(-1L),0L},{(-4L),(-1L),0x3716DEDA151541BCLL},{4L,(-1L),2L},{1L,0x3716DEDA151541BCLL,(-3L)},{4L,0x2800E8F7104FF235LL,(-1L)},{(-4L),0xC5595F862F7F560BLL,0xC5595F862F7F560BLL},{0xD6011E4A687B620DLL,2L,0xC5595F862F7F560BLL},{0xCFFACD8785AC9E43LL,0xE04268F694B0D429LL,(-1L)},{0x602DF7147C9C755FLL,0x558DE3D5871B233FLL,(-3L)},{0x520669BB4CB6625CLL,(-10L),2L}},{{(-3L),0x558DE3D5871B233FLL,0x3716DEDA151541BCLL},{(-1L),0xE04268F694B0D429LL,0L},{8L,2L,0x558DE3D5871B233FLL},{8L,0xC5595F862F7F560BLL,0x2C4AB7DA0E0BFF93LL},{(-1L),0x2800E8F7104FF235LL,(-5L)},{(-3L),0x3716DEDA151541BCLL,(-1L)},{0x520669BB4CB6625CLL,(-1L),(-5L)},{0x602DF7147C9C755FLL,(-1L),0x2C4AB7DA0E0BFF93LL},{0xCFFACD8785AC9E43LL,(-1L),0x558DE3D5871B233FLL},{0xD6011E4A687B620DLL,(-1L),0L}},{{(-4L),(-1L),0x3716DEDA151541BCLL},{4L,(-1L),2L},{1L,0x3716DEDA151541BCLL,(-3L)},{4L,0x2800E8F7104FF235LL,(-1L)},{(-4L),0xC5595F862F7F560BLL,0xC5595F862F7F560BLL},{0xD6011E4A687B620DLL,2L,0xC5595F862F7F560BLL},{0xCFFACD8785AC9E43LL,0xE04268F694B0D429LL,(-1L)},{0x602DF7147C9C755FLL,0x558DE3D5871B233FLL,(-3L)},{0x520669BB4CB6625CLL,(-10L),2L},{(-3L),0x558DE3D5871B233FLL,0x3716DEDA151541BCLL}},{{(-1L),0xE04268F694B0D429LL,0L},{8L,2L,0x558DE3D5871B233FLL},{8L,0xC5595F862F7F560BLL,0x2C4AB7DA0E0BFF93LL},{(-1L),0x2800E8F7104FF235LL,(-5L)},{(-3L),0x3716DEDA151541BCLL,(-1L)},{0x520669BB4CB6625CLL,(-1L),(-5L)},{0x602DF7147C9C755FLL,(-1L),0x2C4AB7DA0E0BFF93LL},{0xCFFACD8785AC9E43LL,(-1L),0x558DE3D5871B233FLL},{0xD6011E4A687B620DLL,(-1L),0L},{(-4L),(-1L),0x3716DEDA151541BCLL}},{{4L,(-1L),2L},{1L,0x3716DEDA151541BCLL,(-3L)},{4L,0x2800E8F7104FF235LL,(-1L)},{(-4L),0xC5595F862F7F560BLL,0xC5595F862F7F560BLL},{0xD6011E4A687B620DLL,2L,0xC5595F862F7F560BLL},{0xCFFACD8785AC9E43LL,0xE04268F694B0D429LL,(-1L)},{0x602DF7147C9C755FLL,0x558DE3D5871B233FLL,(-3L)},{0x520669BB4CB6625CLL,(-10L),2L},{(-3L),0x558DE3D5871B233FLL,0x3716DEDA151541BCLL},{(-1L),0xE04268F694B0D429LL,0L}}};
static uint32_t g_336 = 0xBF9E9B86L;



static uint32_t  func_1(void);
static int8_t  func_9(union U0  p_10, uint64_t  p_11);




static uint32_t  func_1(void)
{ 
    int8_t l_2[1][2];
    union U0 l_12 = {0x7921E124L};
    uint32_t l_128 = 0x1642E745L;
    uint32_t l_148 = 0UL;
    int32_t l_164 = 9L;
    int32_t l_165 = 7L;
    int32_t l_166[4][2] = {{(-1L),(-1L)},{(-1L),(-1L)},{(-1L),(-1L)},{(-1L),(-1L)}};
    uint16_t l_249 = 65535UL;
    uint32_t *l_267[2];
    uint32_t l_283 = 0xFB209ACCL;
    union U1 * const l_299 = &g_300;
    union U1 * const *l_298 = &l_299;
    union U1 * const **l_297 = &l_298;
    int64_t *l_319 = (void*)0;
    union U0 *l_326 = &l_12;
    int32_t l_333 = 0x7BE2347FL;
    int i, j;
    for (i = 0; i < 1; i++)
    {
        for (j = 0; j < 2; j++)
            l_2[i][j] = 0x48L;
    }
    for (i = 0; i < 2; i++)
        l_267[i] = &l_128;
    for (g_3[2] = 0; (g_3[2] <= 0); g_3[2] += 1)
    { 
        uint64_t l_4 = 18446744073709551606UL;
        int16_t *l_39 = &g_34;
        uint8_t *l_56 = &g_57;
        uint64_t l_68 = 1UL;
        int32_t l_69 = 1L;
        int32_t l_70 = 7L;
        int16_t l_123 = 0xC2C5L;
        int16_t ****l_157 = (void*)0;
        union U0 l_162 = {6L};
        int64_t *l_202[1];
        union U0 l_218 = {0x04EDA8FAL};
        uint16_t l_307 = 65526UL;
        int64_t l_332 = 0x87063272226A998CLL;
        int i;
        for (i = 0; i < 1; i++)
            l_202[i] = &g_122;
        if (l_4)
            break;
        if (l_4)
            break;
    }
    return g_316[5][3][0];
}



static int8_t  func_9(union U0  p_10, uint64_t  p_11)
{ 
    int16_t *l_33 = &g_34;
    int32_t l_35 = 0L;
    int32_t l_36[1];
    int32_t *l_37 = &l_36[0];
    uint32_t l_38 = 0xEB476352L;
    int i;
    for (i = 0; i < 1; i++)
        l_36[i] = 0xD06F6293L;
    (*l_37) = ((((safe_lshift_func_uint16_t_u_s((((safe_mod_func_int64_t_s_s(((safe_add_func_uint8_t_u_u(g_3[3], (safe_mul_func_uint16_t_u_u((safe_sub_func_uint32_t_u_u((safe_rshift_func_uint16_t_u_s((safe_div_func_uint8_t_u_u(g_3[3], 1L)), 7)), p_10.f0)), (safe_rshift_func_uint16_t_u_u(0x223DL, 12)))))) | (p_10.f0 && ((safe_lshift_func_int16_t_s_s((((safe_sub_func_int16_t_s_s((l_35 = ((*l_33) = g_3[2])), (1L <= g_3[2]))) || 0x3EL) >= 0x30L), l_36[0])) == p_11))), l_36[0])) ^ 65531UL) , p_10.f0), l_36[0])) >= l_36[0]) && l_36[0]) | 0xF0D4A7C7L);
    (*l_37) = g_3[2];
    return l_38;
}





int main (void)
{
    int i, j, k;
    int print_hash_value = 0;
    platform_main_begin();
    crc32_gentab();
    func_1();
    for (i = 0; i < 6; i++)
    {
        transparent_crc(g_3[i], "g_3[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    transparent_crc(g_34, "g_34", print_hash_value);
    transparent_crc(g_40.f0, "g_40.f0", print_hash_value);
    transparent_crc(g_40.f2, "g_40.f2", print_hash_value);
    transparent_crc(g_40.f3, "g_40.f3", print_hash_value);
    transparent_crc(g_40.f4, "g_40.f4", print_hash_value);
    for (i = 0; i < 3; i++)
    {
        for (j = 0; j < 5; j++)
        {
            for (k = 0; k < 1; k++)
            {
                transparent_crc(g_44[i][j][k], "g_44[i][j][k]", print_hash_value);
                if (print_hash_value) printf("index = [%d][%d][%d]\n", i, j, k);

            }
        }
    }
    transparent_crc(g_55, "g_55", print_hash_value);
    transparent_crc(g_57, "g_57", print_hash_value);
    transparent_crc(g_67, "g_67", print_hash_value);
    transparent_crc(g_76, "g_76", print_hash_value);
    transparent_crc(g_83.f0, "g_83.f0", print_hash_value);
    transparent_crc(g_122, "g_122", print_hash_value);
    transparent_crc(g_155, "g_155", print_hash_value);
    transparent_crc(g_195, "g_195", print_hash_value);
    for (i = 0; i < 9; i++)
    {
        for (j = 0; j < 1; j++)
        {
            transparent_crc(g_196[i][j], "g_196[i][j]", print_hash_value);
            if (print_hash_value) printf("index = [%d][%d]\n", i, j);

        }
    }
    transparent_crc(g_199, "g_199", print_hash_value);
    transparent_crc(g_204, "g_204", print_hash_value);
    for (i = 0; i < 1; i++)
    {
        transparent_crc(g_206[i], "g_206[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    for (i = 0; i < 3; i++)
    {
        for (j = 0; j < 2; j++)
        {
            transparent_crc(g_212[i][j].f0, "g_212[i][j].f0", print_hash_value);
            transparent_crc(g_212[i][j].f2, "g_212[i][j].f2", print_hash_value);
            transparent_crc(g_212[i][j].f3, "g_212[i][j].f3", print_hash_value);
            transparent_crc(g_212[i][j].f4, "g_212[i][j].f4", print_hash_value);
            if (print_hash_value) printf("index = [%d][%d]\n", i, j);

        }
    }
    transparent_crc(g_215, "g_215", print_hash_value);
    transparent_crc(g_247.f0, "g_247.f0", print_hash_value);
    transparent_crc(g_247.f2, "g_247.f2", print_hash_value);
    transparent_crc(g_247.f3, "g_247.f3", print_hash_value);
    transparent_crc(g_247.f4, "g_247.f4", print_hash_value);
    transparent_crc(g_300.f0, "g_300.f0", print_hash_value);
    transparent_crc(g_300.f2, "g_300.f2", print_hash_value);
    transparent_crc(g_300.f3, "g_300.f3", print_hash_value);
    transparent_crc(g_300.f4, "g_300.f4", print_hash_value);
    transparent_crc(g_313, "g_313", print_hash_value);
    for (i = 0; i < 7; i++)
    {
        for (j = 0; j < 9; j++)
        {
            for (k = 0; k < 4; k++)
            {
                transparent_crc(g_316[i][j][k], "g_316[i][j][k]", print_hash_value);
                if (print_hash_value) printf("index = [%d][%d][%d]\n", i, j, k);

            }
        }
    }
    for (i = 0; i < 3; i++)
    {
        transparent_crc(g_320[i].f0, "g_320[i].f0", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    for (i = 0; i < 7; i++)
    {
        for (j = 0; j < 10; j++)
        {
            for (k = 0; k < 3; k++)
            {
                transparent_crc(g_335[i][j][k], "g_335[i][j][k]", print_hash_value);
                if (print_hash_value) printf("index = [%d][%d][%d]\n", i, j, k);

            }
        }
    }
    transparent_crc(g_336, "g_336", print_hash_value);
    platform_main_end(crc32_context ^ 0xFFFFFFFFUL, print_hash_value);
    return 0;
}
