"""Phrases that say what kind of answer is wanted, and those that say nothing."""

from bot.phrases.clues.rules import NOTHING, Facts, rule
from bot.phrases.request import Intent, Step

_VEHICLES = "(?:bus(?:es)?|trains?|trams?|metro|subway|ferry|ferries|departures?)"
_GO = "(?:go|get|travel|head|ride)"
_BIT = "(?:(?:a (?:little )?bit|a little|something|any(?:thing)?|leave|go|чуть|немного) )?"
_WHEN_IS = "(?:when|what time|what)(?:'?s| is| are| does)"

RULES = [
    rule(
        Facts(intent=Intent.JOURNEY),
        f"how (?:(?:do|can|would|should) (?:i|we|you)|to) {_GO}"
        f"|(?:(?:i|we)(?:'d| would)? )?(?:(?:want|need|have|like) to|wanna|gotta|must) {_GO}"
        "|(?:(?:can|could) you )?(?:take|get|bring) (?:me|us)(?: back)?"
        "|(?:i'?m|i am|we'?re|we are) (?:going|heading|travell?ing)"
        "|how (?:long|much|far)(?: is it| does it (?:take|cost))?(?: to get)?"
        f"|(?:(?:a|the) )?(?:directions?|route|way|journey|trip|going|navigate|{_GO})"
        f"(?= (?:to|from|home|between)(?: |$))|(?:(?:a|the) )?{_VEHICLES}(?= (?:to|home|between))"
        "|(?:как|на чем) (?:мне |нам )?(?:до(?:ехать|браться|йти)|про(?:ехать|йти)|попасть)"
        "|(?:(?:я|мне|нам) )?(?:хочу|надо|нужно)(?: (?:доехать|добраться|попасть|поехать))?"
        "|доехать|добраться|поехали|еду|маршрут(?= (?:от|из|до|с|в|к|на|домой)(?: |$))",
        "(?:应?该|要)?(?:怎么|如何|咋|怎样)(?:走|坐车|乘车|坐|换乘)|(?:怎么|如何|咋|怎样)(?=[去到回])"
        "|(?:怎么|如何)去$|(?:坐|乘)(?:什么|哪路|几路|哪趟)车?|的?(?:路线|线路|走法)$"
        "|(?:需要|要)?(?:多久|多长时间|多少钱)|(?:我们|我)?(?:想要|想|要|打算)(?=[去到从回坐乘])"
        "|带我|导航|^我(?=[去从到])",
    ),
    rule(
        Facts(intent=Intent.DEPARTURES),
        f"(?:the )?next {_VEHICLES}(?: at| for)?|(?:departures?|timetable|schedule)(?: (?:at|for|of))?"
        f"|^{_VEHICLES}(?: at|(?= from))|what leaves|(?:расписание|отправления|табло)(?: на| по)?"
        "|(?:следующий|ближайший) (?:автобус|троллейбус|трамвай|поезд|рейс)(?: на)?",
        "的?(?:发车时间|发车|时刻表|班次|有什么车|有哪些车)|(?<=.)的?下一[班趟](?:公交车?|地铁|车)?",
    ),
    rule(
        Facts(intent=Intent.NEARBY),
        "(?:(?:the )?(?:bus )?(?:stops?|stations?) )?(?:nearby|near(?= me| here))"
        "|(?:stops|stations) (?:near|around)|(?:the )?(?:nearest|closest) (?:bus )?(?:stop|station)s?"
        "|(?:остановки )?(?:рядом(?: со?)?|поблизости)|ближайш[а-я]{2} остановк[аи]",
        "^附近$|(?:附近|最近)(?:有什么|有哪些|的)?(?:公交|地铁|车)?站点?$",
    ),
    rule(
        Facts(step=Step.LATER),
        f"{_BIT}(?:later|(?:по)?позже|позднее)(?: one| bus| train)?|^(?:the )?next(?: one)?$"
        "|^следующий$",
        "再?(?:晚|迟)(?:一点|一些|点|些)儿?的?|更晚|稍后|^下一[班趟个]车?",
    ),
    rule(
        Facts(step=Step.EARLIER),
        f"{_BIT}(?:earlier|sooner|(?:по)?раньше)(?: one| bus| train)?"
        "|^(?:the )?previous(?: one)?$|^предыдущий$",
        "再?早(?:一点|一些|点|些)儿?的?|更早|^[上前]一[班趟个]车?",
    ),
    rule(
        Facts(step=Step.BACK),
        f"(?:(?:how do i )?{_GO} |(?:the )?way |coming )?back|return(?: trip| journey)?|reverse|swap"
        "|(?:the )?other way(?: round| around)?|обратно|назад|обратный (?:путь|маршрут)",
        "返程|回程|返回|反向|反过来|回来|回去",
    ),
    rule(
        NOTHING,
        "please|pls|plz|thanks|thank you|^(?:hi|hello|hey|ok|okay|so)|instead|пожалуйста|спасибо"
        f"|^(?:(?:and|but) )?(?:(?:what|how) about|and|but)|^(?:is there|are there|{_WHEN_IS})(?: an?)?"
        "|^(?:(?:can|could) you )?(?:show|tell|give|find|plan)(?: me)?(?: an?)?|(?:leaving|starting)(?= from)"
        "|^(?:привет|здравствуйте|а|и|а если|а можно|можно|когда|во сколько)|(?:подскажи|покажи)(?:те)?",
        "^(?:你好|您好|那么?|请|帮我|麻烦)(?:问|查|查询|看)?(?:一下)?|请问|谢谢|有没有|(?:出发|[坐乘]车)(?=[到去从,]|$)"
        "|(?:是?几点|什么时候|的话|[呢吗吧啊呀])+$",
    ),
]
