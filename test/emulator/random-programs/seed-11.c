// Options:   --seed 11 --no-argc --concise --max-funcs 2
#include "csmith.h"


static long __undefined;



static int32_t g_6 = 0L;
static int32_t g_21[5] = {1L,1L,1L,1L,1L};
static int32_t g_23 = (-5L);
static int32_t g_42[9][6][2] = {{{0x7ECB7BB1L,0xC4B44620L},{0xE3A478E5L,(-1L)},{0x94E20030L,0x94E20030L},{7L,0x7ECB7BB1L},{7L,0xF3FAEFD0L},{(-1L),1L}},{{0L,(-1L)},{4L,0L},{4L,(-1L)},{0L,1L},{(-1L),0xF3FAEFD0L},{7L,0x7ECB7BB1L}},{{7L,0x94E20030L},{0x94E20030L,(-1L)},{0xE3A478E5L,0xC4B44620L},{0x7ECB7BB1L,(-1L)},{0L,(-1L)},{7L,4L}},{{0L,0x7ECB7BB1L},{0x668BEEE5L,1L},{(-1L),0L},{(-1L),0L},{(-1L),0xBE7429D7L},{9L,0x057498DDL}},{{(-1L),7L},{0L,7L},{(-1L),0x057498DDL},{9L,0xBE7429D7L},{(-1L),0L},{(-1L),0L}},{{0x057498DDL,0xEA4B618FL},{(-1L),0x668BEEE5L},{(-7L),(-1L)},{0xBE7429D7L,0x057498DDL},{(-3L),0L},{0x668BEEE5L,0xBAE7F845L}},{{(-1L),7L},{9L,9L},{0xBE7429D7L,0x668BEEE5L},{0x04A9F0E0L,7L},{7L,0xEA4B618FL},{(-3L),7L}},{{(-1L),(-7L)},{(-1L),7L},{(-3L),0xEA4B618FL},{7L,7L},{0x04A9F0E0L,0x668BEEE5L},{0xBE7429D7L,9L}},{{9L,7L},{(-1L),0xBAE7F845L},{0x668BEEE5L,0L},{(-3L),0x057498DDL},{0xBE7429D7L,(-1L)},{(-7L),0x668BEEE5L}}};
static int16_t g_69 = (-1L);
static int64_t g_73 = 0x1E50D5DEC9E90796LL;
static uint32_t g_74 = 0x8741FB0BL;
static int64_t g_75 = 0x5A25E2A794E2E87BLL;
static int8_t g_77 = 0xD1L;
static int8_t *g_76 = &g_77;
static uint16_t g_86[3][10] = {{0x9E04L,0x0995L,0x9E04L,65533UL,0x3279L,0x3279L,65533UL,0x9E04L,0x0995L,0x9E04L},{0x9E04L,0x2EDBL,0x0995L,3UL,0x0995L,0x2EDBL,0x9E04L,0x9E04L,0x2EDBL,0x0995L},{0x2EDBL,0x9E04L,0x9E04L,0x2EDBL,0x0995L,3UL,0x0995L,0x2EDBL,0x9E04L,0x9E04L}};
static uint64_t g_134 = 18446744073709551609UL;
static uint8_t g_135[9] = {252UL,252UL,252UL,252UL,252UL,252UL,252UL,252UL,252UL};
static int32_t g_137 = 0x0565C952L;
static int64_t *g_173 = &g_75;
static int64_t * volatile * volatile g_172[2][10] = {{&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173},{&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173,&g_173}};
static uint32_t g_225 = 0x8F600EE0L;
static uint32_t * volatile g_224 = &g_225;
static const uint64_t g_241 = 0xC9771C00C6816663LL;
static int32_t *g_260 = &g_23;
static volatile int16_t g_265[4][7][5] = {{{0x765BL,0L,0xC136L,0xB331L,0xCC3FL},{(-1L),(-1L),7L,7L,(-1L)},{0xE8BCL,0L,0x04C0L,0L,0x194BL},{1L,0L,(-1L),0L,1L},{0x194BL,0xCC3FL,1L,0xB77BL,(-6L)},{1L,1L,(-1L),0L,0x8B72L},{0xE8BCL,1L,(-1L),0x1CBFL,0xB331L}},{{(-1L),(-5L),0x8B6FL,(-4L),0x3894L},{0x765BL,0x194BL,0x194BL,0x765BL,0xB77BL},{1L,0L,(-1L),0x3894L,(-5L)},{0x04C0L,0x90C8L,0xB77BL,0L,(-7L)},{0L,(-4L),(-1L),0x3894L,(-8L)},{0xA340L,0L,3L,0x765BL,0L},{(-8L),0x5948L,0xC0FAL,0x37D7L,0xCAC5L}},{{(-1L),0x477DL,0xC136L,0L,0xC136L},{0xCAC5L,0xCAC5L,(-6L),(-4L),0x085DL},{0xCCF5L,0x04C0L,(-1L),0x1414L,0L},{(-4L),0x9031L,(-8L),0x8B6FL,(-1L)},{0xB77BL,0x04C0L,1L,1L,0x69D7L},{1L,0xCAC5L,0xAE96L,1L,(-4L)},{0x0063L,0x477DL,0xCCF5L,0x69D7L,0x4417L}},{{(-1L),0x5948L,(-1L),0x5948L,(-1L)},{0x477DL,1L,(-1L),0L,(-7L)},{0x8B72L,0x37D7L,1L,(-8L),0x37D7L},{0L,(-1L),0xA340L,1L,(-7L)},{0L,(-8L),0xC0FAL,(-1L),(-1L)},{(-7L),0L,0x477DL,0L,0x4417L},{0x5948L,0x085DL,0L,(-4L),(-4L)}}};
static uint8_t *g_275 = &g_135[2];
static uint8_t **g_274 = &g_275;
static int32_t ** volatile g_312 = &g_260;
static const uint32_t * volatile g_314 = &g_74;
static const uint32_t * volatile * const g_313[10] = {(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0,(void*)0};
static int32_t g_317 = (-4L);
static uint64_t g_335[6] = {1UL,1UL,1UL,1UL,1UL,1UL};
static uint32_t *g_347 = &g_74;
static uint32_t **g_346 = &g_347;
static uint32_t g_367[8] = {0xCDF75DB7L,0xCDF75DB7L,0xCDF75DB7L,0xCDF75DB7L,0xCDF75DB7L,0xCDF75DB7L,0xCDF75DB7L,0xCDF75DB7L};
static uint32_t *g_375 = &g_367[2];
static uint32_t **g_374[10][7][3] = {{{&g_375,&g_375,&g_375},{&g_375,(void*)0,&g_375},{&g_375,(void*)0,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,(void*)0},{&g_375,&g_375,&g_375},{&g_375,&g_375,(void*)0}},{{&g_375,&g_375,(void*)0},{&g_375,&g_375,&g_375},{&g_375,&g_375,(void*)0},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,(void*)0,&g_375},{&g_375,&g_375,&g_375}},{{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{(void*)0,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375}},{{&g_375,&g_375,(void*)0},{(void*)0,&g_375,&g_375},{&g_375,&g_375,&g_375},{(void*)0,(void*)0,&g_375},{&g_375,&g_375,&g_375},{(void*)0,&g_375,&g_375},{&g_375,&g_375,&g_375}},{{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375}},{{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,(void*)0},{&g_375,&g_375,&g_375}},{{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,(void*)0,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,(void*)0},{&g_375,&g_375,&g_375},{&g_375,(void*)0,(void*)0}},{{&g_375,&g_375,&g_375},{&g_375,&g_375,(void*)0},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,(void*)0,&g_375},{&g_375,&g_375,&g_375}},{{&g_375,(void*)0,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{&g_375,&g_375,&g_375},{(void*)0,(void*)0,&g_375}},{{&g_375,&g_375,(void*)0},{&g_375,&g_375,&g_375},{(void*)0,&g_375,&g_375},{&g_375,(void*)0,&g_375},{&g_375,&g_375,&g_375},{(void*)0,&g_375,&g_375},{&g_375,&g_375,&g_375}}};
static volatile uint16_t g_389 = 65535UL;
static int32_t ** volatile g_396[4] = {&g_260,&g_260,&g_260,&g_260};
static int32_t ** volatile g_397 = &g_260;
static const uint64_t **g_426 = (void*)0;
static int32_t ** volatile g_429 = &g_260;
static int8_t g_460 = (-9L);
static int32_t ** volatile g_492 = (void*)0;



static int32_t  func_1(void);
static int32_t  func_2(uint16_t  p_3, uint16_t  p_4, int8_t  p_5);




static int32_t  func_1(void)
{ 
    int8_t l_10 = 0x7AL;
    int32_t *l_20 = &g_21[0];
    int32_t *l_22 = &g_23;
    const uint32_t l_24 = 3UL;
    int8_t *l_25 = &l_10;
    int8_t l_26 = 0L;
    int32_t l_94 = 1L;
    int32_t l_95 = (-1L);
    int32_t l_96[6][4] = {{2L,2L,2L,2L},{2L,2L,2L,2L},{2L,2L,2L,2L},{2L,2L,2L,2L},{2L,2L,2L,2L},{2L,2L,2L,2L}};
    int64_t *l_122 = (void*)0;
    int8_t l_136 = 0xEFL;
    uint16_t l_268[3][2][4] = {{{1UL,1UL,0xE963L,0xE963L},{1UL,1UL,0xE963L,0xE963L}},{{1UL,1UL,0xE963L,0xE963L},{1UL,1UL,0xE963L,0xE963L}},{{1UL,1UL,0xE963L,0xE963L},{1UL,1UL,0xE963L,0xE963L}}};
    int32_t l_339[4];
    uint32_t *l_343[5][2] = {{&g_74,&g_74},{&g_74,&g_74},{&g_74,&g_74},{&g_74,&g_74},{&g_74,&g_74}};
    uint32_t **l_342 = &l_343[4][0];
    int8_t l_351 = (-1L);
    uint8_t l_419 = 253UL;
    uint8_t l_482 = 253UL;
    int32_t l_489[5][2][7] = {{{0x0BBECF76L,3L,(-1L),3L,0x0BBECF76L,0xD64B4F9EL,0xD64B4F9EL},{1L,(-1L),0x6FA709DDL,0x1206E3C5L,(-7L),0x6FA709DDL,0x6FA709DDL}},{{0xD64B4F9EL,7L,0x52117979L,7L,0xD64B4F9EL,(-1L),(-1L)},{(-7L),0x1206E3C5L,0xAFBCB5D2L,0x1206E3C5L,(-7L),0x6FA709DDL,0x6FA709DDL}},{{0xD64B4F9EL,7L,0x52117979L,7L,0xD64B4F9EL,(-1L),(-1L)},{(-7L),0x1206E3C5L,0xAFBCB5D2L,0x1206E3C5L,(-7L),0x6FA709DDL,0x6FA709DDL}},{{0xD64B4F9EL,7L,0x52117979L,7L,0xD64B4F9EL,(-1L),(-1L)},{(-7L),0x1206E3C5L,0xAFBCB5D2L,0x1206E3C5L,(-7L),0x6FA709DDL,0x6FA709DDL}},{{0xD64B4F9EL,7L,0x52117979L,7L,0xD64B4F9EL,(-1L),(-1L)},{(-7L),0x1206E3C5L,0xAFBCB5D2L,0x1206E3C5L,(-7L),0x6FA709DDL,0x6FA709DDL}}};
    uint32_t l_517 = 0x8FAAC300L;
    int16_t *l_518 = &g_69;
    int i, j, k;
    for (i = 0; i < 4; i++)
        l_339[i] = 0x38559D69L;
    if ((g_21[4] = func_2(g_6, ((safe_sub_func_int16_t_s_s(g_6, (+((l_10 , (((((safe_add_func_uint32_t_u_u((safe_sub_func_uint16_t_u_u((safe_rshift_func_int8_t_s_u(((*l_25) = ((0x0BL ^ 0xDFL) >= ((((*l_22) = ((~g_6) , ((-7L) && (safe_add_func_int32_t_s_s(((*l_20) ^= ((l_10 , 0L) <= 1L)), 5L))))) >= g_6) , l_24))), g_6)), g_6)), 1UL)) != g_6) && 0xBF0A0CD9L) && g_23) != 0xD4A7974498B94BE3LL)) != l_26)))) , g_23), g_6)))
    { 
        int32_t l_58 = 0x9527C193L;
        int32_t l_71 = 0x1E235695L;
        int32_t l_91 = 0xA5768AD1L;
        int32_t l_92 = 0x6382AFADL;
        int32_t l_93[7] = {1L,1L,1L,1L,1L,1L,1L};
        uint16_t l_98 = 0xFA6DL;
        uint16_t l_109 = 65535UL;
        const uint64_t *l_237 = &g_134;
        int64_t l_279 = 0x7B526554AEE74CE7LL;
        uint8_t *l_303 = &g_135[4];
        int64_t l_322 = 0x8D9DC46A7BA4C015LL;
        int64_t l_323 = 0xED7E5C0EE97CBFD3LL;
        uint16_t l_324 = 1UL;
        int64_t l_333[4] = {0x35E6D2E04A297D10LL,0x35E6D2E04A297D10LL,0x35E6D2E04A297D10LL,0x35E6D2E04A297D10LL};
        uint32_t * const *l_364 = &l_343[1][0];
        const uint32_t *l_468 = &g_367[5];
        uint8_t l_498 = 9UL;
        int i;
        for (l_10 = 0; (l_10 <= (-16)); --l_10)
        { 
            uint8_t l_59 = 1UL;
            int16_t *l_68 = &g_69;
            int32_t *l_70[2];
            int64_t *l_72[8] = {&g_73,&g_73,&g_73,&g_73,&g_73,&g_73,&g_73,&g_73};
            int64_t l_97 = (-1L);
            int64_t **l_121[6][1][4] = {{{&l_72[5],&l_72[4],&l_72[4],&l_72[5]}},{{&l_72[0],&l_72[4],(void*)0,&l_72[4]}},{{&l_72[4],&l_72[3],(void*)0,(void*)0}},{{&l_72[0],&l_72[0],&l_72[4],(void*)0}},{{&l_72[5],&l_72[3],&l_72[5],&l_72[4]}},{{&l_72[5],&l_72[4],&l_72[4],&l_72[5]}}};
            uint64_t *l_133 = &g_134;
            int64_t **l_176 = &l_72[0];
            int64_t l_180 = 0x7436AB41BA90784FLL;
            int32_t l_182[8][1] = {{1L},{1L},{1L},{1L},{1L},{1L},{1L},{1L}};
            uint8_t *l_272 = &l_59;
            uint8_t **l_271 = &l_272;
            uint32_t **l_345 = &l_343[4][0];
            uint32_t *l_365 = &g_225;
            uint32_t *l_366 = &g_367[5];
            const uint32_t *l_406[9] = {&g_74,&g_74,&g_74,&g_74,&g_74,&g_74,&g_74,&g_74,&g_74};
            int i, j, k;
            for (i = 0; i < 2; i++)
                l_70[i] = (void*)0;
        }
        (*l_22) = (safe_add_func_int16_t_s_s(l_489[2][0][6], (g_86[2][0] = 0x91FFL)));
        for (l_91 = 0; (l_91 != (-9)); l_91 = safe_sub_func_uint32_t_u_u(l_91, 9))
        { 
            int32_t **l_493 = &g_260;
            int32_t *l_494 = &l_94;
            int32_t *l_495 = &l_489[2][0][6];
            int32_t *l_496 = &g_21[0];
            int32_t *l_497[6][2][7] = {{{(void*)0,&g_21[2],&l_489[2][0][6],&l_71,(void*)0,&l_96[2][0],&g_23},{(void*)0,(void*)0,&l_95,(void*)0,&g_21[0],&l_93[3],(void*)0}},{{(void*)0,&l_71,&l_93[3],&l_489[2][0][6],&l_93[2],&g_21[0],&l_489[1][1][4]},{(void*)0,&l_93[2],&l_95,&l_95,&l_93[2],(void*)0,&l_93[3]}},{{&l_489[1][1][4],&g_23,(void*)0,&l_489[2][0][6],&g_21[0],(void*)0,(void*)0},{&l_93[5],&g_23,&l_94,(void*)0,(void*)0,&g_21[0],&l_489[2][0][6]}},{{&l_489[2][0][6],&g_23,&g_23,&l_93[3],(void*)0,&l_93[2],&l_95},{&l_489[2][0][6],&l_93[2],&g_21[0],&l_489[1][1][4],&g_21[0],&l_93[2],&l_489[2][0][6]}},{{(void*)0,&l_71,&l_489[1][1][4],(void*)0,&l_93[3],&g_21[0],(void*)0},{&l_95,(void*)0,(void*)0,&g_23,&l_96[2][0],(void*)0,&l_71}},{{&g_21[0],&g_23,&l_95,&l_93[5],&l_94,&l_489[1][1][4],(void*)0},{&g_23,(void*)0,&g_23,&g_42[6][0][1],&g_42[6][0][1],&g_23,(void*)0}}};
            int i, j, k;
            (*l_493) = (*g_429);
            l_498--;
        }
    }
    else
    { 
        uint32_t l_501[7][10] = {{1UL,0UL,0x0339B124L,18446744073709551615UL,18446744073709551615UL,0x0339B124L,0UL,1UL,0UL,0x0339B124L},{0x009A6B00L,0x3CB52B5FL,18446744073709551615UL,0x3CB52B5FL,0x009A6B00L,0x0339B124L,0x0339B124L,0x009A6B00L,0x3CB52B5FL,18446744073709551615UL},{1UL,1UL,18446744073709551615UL,0x009A6B00L,0xD7B81E7DL,0x009A6B00L,18446744073709551615UL,1UL,1UL,18446744073709551615UL},{0x3CB52B5FL,0x009A6B00L,0x0339B124L,0x0339B124L,0x009A6B00L,0x3CB52B5FL,18446744073709551615UL,0x3CB52B5FL,0x009A6B00L,0x0339B124L},{0UL,1UL,0UL,0x0339B124L,18446744073709551615UL,18446744073709551615UL,0x0339B124L,0UL,1UL,0UL},{0UL,0x3CB52B5FL,1UL,0x009A6B00L,1UL,0x3CB52B5FL,0UL,0UL,0x3CB52B5FL,1UL},{0x3CB52B5FL,0UL,0UL,0x3CB52B5FL,1UL,0x009A6B00L,1UL,0x3CB52B5FL,0UL,0UL}};
        uint8_t l_506 = 0x35L;
        uint64_t *l_507 = &g_134;
        uint8_t l_516[3][5] = {{0UL,6UL,0xEAL,0x11L,0x11L},{6UL,0UL,6UL,0xEAL,0x11L},{0x94L,0xEBL,0x11L,0xEBL,0x94L}};
        int i, j;
        (*l_20) |= ((((--l_501[3][8]) > (safe_rshift_func_int8_t_s_u(l_506, 7))) , (((*l_507) = l_501[2][0]) > ((*g_76) != (safe_rshift_func_uint16_t_u_u((~((safe_rshift_func_int8_t_s_s((1L == 0x5B4DA3F9L), (*g_76))) < (((safe_div_func_uint16_t_u_u((((safe_unary_minus_func_uint8_t_u((*g_275))) , (*g_173)) >= l_501[2][9]), (-4L))) ^ 1UL) >= l_516[1][4]))), (*l_22)))))) || l_517);
        (*l_22) &= (l_518 != &g_265[1][5][3]);
    }
    return g_367[2];
}



static int32_t  func_2(uint16_t  p_3, uint16_t  p_4, int8_t  p_5)
{ 
    int32_t l_34 = 0L;
    int32_t l_35 = 1L;
    int32_t l_36 = 0xCB5C7460L;
    int32_t l_37 = 0x468E576DL;
    int32_t l_38 = 1L;
    int32_t l_39 = 0x176A90D2L;
    int32_t l_40[1];
    int32_t l_43 = 3L;
    uint32_t l_45 = 3UL;
    int i;
    for (i = 0; i < 1; i++)
        l_40[i] = (-1L);
    for (p_3 = 16; (p_3 > 38); p_3 = safe_add_func_uint8_t_u_u(p_3, 7))
    { 
        int32_t *l_29 = &g_6;
        int32_t *l_30 = (void*)0;
        int32_t *l_31 = &g_23;
        int32_t *l_32 = &g_21[4];
        int32_t *l_33[6] = {&g_21[0],&g_21[0],&g_23,&g_21[0],&g_21[0],&g_23};
        int8_t l_41 = (-1L);
        int32_t l_44 = 0x35591E88L;
        int i;
        l_45++;
    }
    return l_37;
}





int main (void)
{
    int i, j, k;
    int print_hash_value = 0;
    platform_main_begin();
    crc32_gentab();
    func_1();
    transparent_crc(g_6, "g_6", print_hash_value);
    for (i = 0; i < 5; i++)
    {
        transparent_crc(g_21[i], "g_21[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    transparent_crc(g_23, "g_23", print_hash_value);
    for (i = 0; i < 9; i++)
    {
        for (j = 0; j < 6; j++)
        {
            for (k = 0; k < 2; k++)
            {
                transparent_crc(g_42[i][j][k], "g_42[i][j][k]", print_hash_value);
                if (print_hash_value) printf("index = [%d][%d][%d]\n", i, j, k);

            }
        }
    }
    transparent_crc(g_69, "g_69", print_hash_value);
    transparent_crc(g_73, "g_73", print_hash_value);
    transparent_crc(g_74, "g_74", print_hash_value);
    transparent_crc(g_75, "g_75", print_hash_value);
    transparent_crc(g_77, "g_77", print_hash_value);
    for (i = 0; i < 3; i++)
    {
        for (j = 0; j < 10; j++)
        {
            transparent_crc(g_86[i][j], "g_86[i][j]", print_hash_value);
            if (print_hash_value) printf("index = [%d][%d]\n", i, j);

        }
    }
    transparent_crc(g_134, "g_134", print_hash_value);
    for (i = 0; i < 9; i++)
    {
        transparent_crc(g_135[i], "g_135[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    transparent_crc(g_137, "g_137", print_hash_value);
    transparent_crc(g_225, "g_225", print_hash_value);
    transparent_crc(g_241, "g_241", print_hash_value);
    for (i = 0; i < 4; i++)
    {
        for (j = 0; j < 7; j++)
        {
            for (k = 0; k < 5; k++)
            {
                transparent_crc(g_265[i][j][k], "g_265[i][j][k]", print_hash_value);
                if (print_hash_value) printf("index = [%d][%d][%d]\n", i, j, k);

            }
        }
    }
    transparent_crc(g_317, "g_317", print_hash_value);
    for (i = 0; i < 6; i++)
    {
        transparent_crc(g_335[i], "g_335[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    for (i = 0; i < 8; i++)
    {
        transparent_crc(g_367[i], "g_367[i]", print_hash_value);
        if (print_hash_value) printf("index = [%d]\n", i);

    }
    transparent_crc(g_389, "g_389", print_hash_value);
    transparent_crc(g_460, "g_460", print_hash_value);
    platform_main_end(crc32_context ^ 0xFFFFFFFFUL, print_hash_value);
    return 0;
}
