"""The mix of industries, and what their companies are called."""

from typing import NamedTuple

BANKING = "Banking"


class Industry(NamedTuple):
    """`share` is per thousand companies. `trades` are endings for a name, as `English=日本語`."""

    tse_sector: str
    share: int
    trades: str


INDUSTRIES = {
    "Fishery": Industry("0050", 4, "Fisheries=水産, Marine Foods=海産"),
    "Mining": Industry("1050", 3, "Mining=鉱業, Resources=資源開発"),
    "Construction": Industry("2050", 48, "Construction=建設, Engineering=工営, Housing=住建"),
    "Foods": Industry("3050", 43, "Foods=食品, Brewery=醸造, Flour Mills=製粉, Dairy=乳業"),
    "Textiles & Apparel": Industry("3100", 13, "Spinning=紡績, Textile=繊維"),
    "Pulp & Paper": Industry("3150", 6, "Paper=製紙, Pulp=パルプ"),
    "Chemicals": Industry("3200", 75, "Chemical=化学, Polymer=樹脂, Paint=塗料, Materials=マテリアル"),
    "Pharmaceuticals": Industry("3250", 22, "Pharmaceutical=製薬, Pharma=ファーマ"),
    "Petroleum": Industry("3300", 4, "Oil=石油, Energy=エナジー"),
    "Rubber": Industry("3350", 7, "Rubber=ゴム, Tire=タイヤ"),
    "Glass & Ceramics": Industry("3400", 15, "Glass=硝子, Cement=セメント, Ceramics=窯業"),
    "Steel": Industry("3450", 14, "Steel=製鋼, Special Steel=特殊鋼"),
    "Nonferrous Metals": Industry("3500", 30, "Metal=金属, Cable=電線, Light Metal=軽金属"),
    "Machinery": Industry("3600", 72, "Machinery=機械, Machine Tool=工機, Bearing=精工, Robotics=ロボティクス"),
    "Electric Machinery": Industry("3650", 85, "Electric=電機, Electronics=電子, Semiconductor=半導体"),
    "Shipbuilding": Industry("3700", 3, "Shipbuilding=造船, Dockyard=船渠"),
    "Automobiles & Auto parts": Industry("3700", 26, "Motor=自動車, Auto Parts=車体工業"),
    "Transportation Equipment": Industry("3700", 4, "Rolling Stock=車輌, Aerospace=航空機工業"),
    "Precision Instruments": Industry("3750", 19, "Precision=精密, Optical=光学, Instruments=計器"),
    "Other Manufacturing": Industry("3800", 23, "Printing=印刷, Toys=玩具, Stationery=文具"),
    "Trading Companies": Industry("6050", 78, "Trading=商事, Commerce=通商, Supply=物産"),
    "Retail": Industry("6100", 80, "Stores=ストア, Department Store=百貨店, Drug=ドラッグ, Mart=マート"),
    BANKING: Industry("7050", 34, "Bank=銀行, Financial Group=フィナンシャルグループ"),
    "Securities": Industry("7100", 12, "Securities=証券"),
    "Insurance": Industry("7150", 6, "Life Insurance=生命保険, Marine & Fire=海上火災保険"),
    "Other Financial Services": Industry("7200", 14, "Leasing=リース, Credit=信販"),
    "Real Estate": Industry("8050", 32, "Real Estate=不動産, Estate=地所"),
    "Railway & Bus": Industry("5050", 14, "Railway=鉄道, Electric Railway=電鉄"),
    "Land Transport": Industry("5050", 9, "Transport=運輸, Logistics=ロジスティクス"),
    "Marine Transport": Industry("5100", 4, "Lines=汽船, Shipping=海運"),
    "Air Transport": Industry("5150", 2, "Airlines=航空"),
    "Warehousing": Industry("5200", 8, "Warehouse=倉庫, Harbor Transport=港運"),
    "Communications": Industry("5250", 16, "Telecom=通信, Broadcasting=放送"),
    "Electric Power": Industry("4050", 9, "Electric Power=電力"),
    "Gas": Industry("4050", 6, "Gas=ガス"),
    "Services": Industry("9050", 160, "Systems=システムズ, Staffing=スタッフ, Resorts=リゾート, Digital=デジタル"),
}
