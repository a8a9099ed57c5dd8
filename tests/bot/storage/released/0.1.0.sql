-- What release 0.1.0 stored for two made-up riders of the test town. Never edit it.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	queue TEXT NOT NULL,
	lane TEXT NOT NULL,
	payload TEXT NOT NULL,
	rider BIGINT,
	merge_key TEXT,
	created_at DOUBLE NOT NULL,
	available_at DOUBLE NOT NULL,
	held BOOLEAN NOT NULL,
	attempts INTEGER NOT NULL
);
INSERT INTO "jobs" VALUES(31,'outbox','5000000001','Send {"content":{"chat":{"id":5000000001},"html":"<b>Unsent</b>","buttons":[[{"label":"Map","data":"c:x:0"}]]}}',5000000001,NULL,1.79773956213912057882e+09,0.0,0,0);
INSERT INTO "jobs" VALUES(32,'inbox','5000000001','Message {"content":{"chat":{"id":5000000001},"sender":{"id":5000000001,"name":"Rider 1","language":"en"},"id":99,"text":"/places"}}',NULL,NULL,1.79773956213912057882e+09,0.0,0,0);
CREATE TABLE receipts (
	"key" TEXT NOT NULL,
	created_at DOUBLE NOT NULL,
	PRIMARY KEY ("key")
);
INSERT INTO "receipts" VALUES('3b93786b5da2486932f50977',1.79773956123709678645e+09);
INSERT INTO "receipts" VALUES('47977ab4f18bf5b3bddc31dd',1.79773956123709678645e+09);
INSERT INTO "receipts" VALUES('ed0835da63b0a6dbdb0302b2',1.79773956132896661763e+09);
INSERT INTO "receipts" VALUES('6e5a7936ce55ab4510ac443f',1.79773956132896661763e+09);
INSERT INTO "receipts" VALUES('1fdb5ea7fcc65803ef51c366',1.79773956135692381851e+09);
INSERT INTO "receipts" VALUES('e03bac734d8b3f55ec046d6a',1.79773956135692381851e+09);
INSERT INTO "receipts" VALUES('bb2d82aa7534f0a442d1e0b0',1.79773956138089799879e+09);
INSERT INTO "receipts" VALUES('c8f8019fa7fe5acbe92a6c4a',1.79773956138089799879e+09);
INSERT INTO "receipts" VALUES('fcde1ab73c72344eb189833e',1.79773956146490049368e+09);
INSERT INTO "receipts" VALUES('6a4ade5aca9e5b142518e216',1.79773956150499057771e+09);
INSERT INTO "receipts" VALUES('cb2df70d4b3bdabef5c5e8b9',1.79773956186760067938e+09);
INSERT INTO "receipts" VALUES('bed987d22d1e902580af1aa8',1.79773956186760067938e+09);
INSERT INTO "receipts" VALUES('c35b3213d51622c61b8e0614',1.79773956190542984006e+09);
INSERT INTO "receipts" VALUES('8f2368ef5d696bb16504470a',1.79773956194006824492e+09);
INSERT INTO "receipts" VALUES('2e4a9957d435d5b86dced136',1.79773956194006824492e+09);
INSERT INTO "receipts" VALUES('88f18a690705a4b2336c7581',1.79773956196614336962e+09);
INSERT INTO "receipts" VALUES('2952cd179171293048e84dd0',1.79773956196614336962e+09);
INSERT INTO "receipts" VALUES('e89b4dd670adac41adb25023',1.79773956199771928784e+09);
INSERT INTO "receipts" VALUES('b406526ec74357dd6b34aac1',1.79773956204873204232e+09);
INSERT INTO "receipts" VALUES('b79438c9a4d5187472677bb3',1.79773956204873204232e+09);
INSERT INTO "receipts" VALUES('f1daa4fc5f72dc5afc51a8fb',1.79773956208483624459e+09);
INSERT INTO "receipts" VALUES('ba3ee5dd193fc9ce4c9ecf1e',1.79773956208483624459e+09);
INSERT INTO "receipts" VALUES('receipt',1.79773956213912057882e+09);
CREATE TABLE records (
	"key" TEXT NOT NULL,
	kind TEXT NOT NULL,
	version BIGINT NOT NULL,
	rider BIGINT,
	chat BIGINT,
	due_at DOUBLE,
	expires_at DOUBLE,
	body TEXT NOT NULL,
	PRIMARY KEY ("key", kind)
);
INSERT INTO "records" VALUES('03cDfnmuqFgUQotD','buttons',3066314570584519271,5000000001,5000000001,NULL,1768197600.0,'{"key":"03cDfnmuqFgUQotD","rider":5000000001,"chat":5000000001,"due_at":null,"expires_at":"2026-01-12T07:00:00+01:00","city":"milltown","actions":[{"do":"proceed","draft":{"purpose":"journey","slots":{"origin":{"place":null,"text":"","candidates":[],"save_as":"","gone":""},"destination":{"place":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":"🏠 Home"},"text":"","candidates":[],"save_as":"","gone":""}},"timing":null,"preferences":null},"answers":false}],"buttons":[[0,""]]}');
INSERT INTO "records" VALUES('5000000001','rider',8245322596097593345,5000000001,NULL,NULL,NULL,'{"key":"5000000001","rider":5000000001,"chat":null,"due_at":null,"expires_at":null,"language":"","client_language":"en","city":"","preferences":{"prefer":"cheap","max_transfers":1,"avoid_modes":[],"avoid_lines":[],"step_free":false,"max_walk_metres":null,"walking_speed":1.25},"saved":{"milltown":{"home":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":"home"}}},"recent":[{"city":"milltown","origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":"🏠 Home"},"destination":{"name":"Harbour","stop_ids":["Harbour"],"point":[50.04,10.04],"lines":[],"one_stop":false,"label":""}}]}');
INSERT INTO "records" VALUES('XMdvs61gm0kBoiR7','buttons',2042053279546091028,5000000001,5000000001,NULL,1768197600.0,'{"key":"XMdvs61gm0kBoiR7","rider":5000000001,"chat":5000000001,"due_at":null,"expires_at":"2026-01-12T07:00:00+01:00","city":"milltown","actions":[{"do":"setting","name":"overview"}],"buttons":[[0,""]]}');
INSERT INTO "records" VALUES('rU9b_FnqaGs4BV9b','buttons',8043937763693243047,5000000001,5000000001,NULL,1768197600.0,'{"key":"rU9b_FnqaGs4BV9b","rider":5000000001,"chat":5000000001,"due_at":null,"expires_at":"2026-01-12T07:00:00+01:00","city":"milltown","actions":[{"do":"setting","name":"overview"}],"buttons":[[0,""]]}');
INSERT INTO "records" VALUES('INAh3dzztFq3xlJd','buttons',4097182281448323185,5000000001,5000000001,NULL,1768197600.0,'{"key":"INAh3dzztFq3xlJd","rider":5000000001,"chat":5000000001,"due_at":null,"expires_at":"2026-01-12T07:00:00+01:00","city":"milltown","actions":[{"do":"shown","query":{"city":"milltown","origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":"🏠 Home"},"destination":{"name":"Harbour","stop_ids":["Harbour"],"point":[50.04,10.04],"lines":[],"one_stop":false,"label":""},"time":"2026-01-05T08:30:00+01:00","arrive_by":false,"timed":true,"last":false,"first":false,"via":null,"preferences":{"prefer":"cheap","max_transfers":1,"avoid_modes":[],"avoid_lines":[],"step_free":false,"max_walk_metres":null,"walking_speed":1.25}},"journey":{"departure":"2026-01-05T08:36:00+01:00","arrival":"2026-01-05T09:28:00+01:00","rides":[{"line":"30","origin":"Mill","destination":"Harbour","scheduled":"2026-01-05T08:36:00+01:00"}]},"others":[{"departure":"2026-01-05T08:34:00+01:00","arrival":"2026-01-05T09:02:00+01:00","rides":[{"line":"12","origin":"Mill","destination":"Market","scheduled":"2026-01-05T08:34:00+01:00"},{"line":"4","origin":"Library","destination":"Harbour","scheduled":"2026-01-05T08:51:00+01:00"}]}],"step_seconds":60}],"buttons":[[0,"0"],[0,"earlier"],[0,"later"],[0,"return"],[0,"map"],[0,"share"],[0,"remind"]]}');
INSERT INTO "records" VALUES('5000000001:5000000001','dialogue',7953525830021262451,5000000001,5000000001,NULL,1767679200.0,'{"key":"5000000001:5000000001","rider":5000000001,"chat":5000000001,"due_at":null,"expires_at":"2026-01-06T07:00:00+01:00","question":null,"query":{"city":"milltown","origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":"🏠 Home"},"destination":{"name":"Harbour","stop_ids":["Harbour"],"point":[50.04,10.04],"lines":[],"one_stop":false,"label":""},"time":"2026-01-05T08:30:00+01:00","arrive_by":false,"timed":true,"last":false,"first":false,"via":null,"preferences":{"prefer":"cheap","max_transfers":1,"avoid_modes":[],"avoid_lines":[],"step_free":false,"max_walk_metres":null,"walking_speed":1.25}},"shown":{"do":"shown","query":{"city":"milltown","origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":"🏠 Home"},"destination":{"name":"Harbour","stop_ids":["Harbour"],"point":[50.04,10.04],"lines":[],"one_stop":false,"label":""},"time":"2026-01-05T08:30:00+01:00","arrive_by":false,"timed":true,"last":false,"first":false,"via":null,"preferences":{"prefer":"cheap","max_transfers":1,"avoid_modes":[],"avoid_lines":[],"step_free":false,"max_walk_metres":null,"walking_speed":1.25}},"journey":{"departure":"2026-01-05T08:36:00+01:00","arrival":"2026-01-05T09:28:00+01:00","rides":[{"line":"30","origin":"Mill","destination":"Harbour","scheduled":"2026-01-05T08:36:00+01:00"}]},"others":[{"departure":"2026-01-05T08:34:00+01:00","arrival":"2026-01-05T09:02:00+01:00","rides":[{"line":"12","origin":"Mill","destination":"Market","scheduled":"2026-01-05T08:34:00+01:00"},{"line":"4","origin":"Library","destination":"Harbour","scheduled":"2026-01-05T08:51:00+01:00"}]}],"step_seconds":60},"location":null,"located_at":null}');
INSERT INTO "records" VALUES('jYE646JcWe0FEgjM','buttons',5463240350068568609,5000000001,5000000001,NULL,1768197600.0,'{"key":"jYE646JcWe0FEgjM","rider":5000000001,"chat":5000000001,"due_at":null,"expires_at":"2026-01-12T07:00:00+01:00","city":"milltown","actions":[{"do":"unremind","key":"5000000001:0c533411423a61cb"}],"buttons":[[0,""]]}');
INSERT INTO "records" VALUES('5000000001:0c533411423a61cb','reminder',3607182886319653839,5000000001,5000000001,1767595860.0,1767605280.0,'{"key":"5000000001:0c533411423a61cb","rider":5000000001,"chat":5000000001,"due_at":"2026-01-05T07:51:00+01:00","expires_at":"2026-01-05T10:28:00+01:00","query":{"city":"milltown","origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":"🏠 Home"},"destination":{"name":"Harbour","stop_ids":["Harbour"],"point":[50.04,10.04],"lines":[],"one_stop":false,"label":""},"time":"2026-01-05T08:30:00+01:00","arrive_by":false,"timed":true,"last":false,"first":false,"via":null,"preferences":{"prefer":"cheap","max_transfers":1,"avoid_modes":[],"avoid_lines":[],"step_free":false,"max_walk_metres":null,"walking_speed":1.25}},"journey":{"departure":"2026-01-05T08:36:00+01:00","arrival":"2026-01-05T09:28:00+01:00","rides":[{"line":"30","origin":"Mill","destination":"Harbour","scheduled":"2026-01-05T08:36:00+01:00"}]},"announced":false}');
INSERT INTO "records" VALUES('dbuC5gswN9PHk4WN','shared',7017217305734725513,5000000001,NULL,NULL,1768206480.0,'{"key":"dbuC5gswN9PHk4WN","rider":5000000001,"chat":null,"due_at":null,"expires_at":"2026-01-12T09:28:00+01:00","query":{"city":"milltown","origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":""},"destination":{"name":"Harbour","stop_ids":["Harbour"],"point":[50.04,10.04],"lines":[],"one_stop":false,"label":""},"time":"2026-01-05T08:36:00+01:00","arrive_by":false,"timed":true,"last":false,"first":false,"via":null,"preferences":{"prefer":"cheap","max_transfers":1,"avoid_modes":[],"avoid_lines":[],"step_free":false,"max_walk_metres":null,"walking_speed":1.25}},"journey":{"departure":"2026-01-05T08:36:00+01:00","arrival":"2026-01-05T09:28:00+01:00","rides":[{"line":"30","origin":"Mill","destination":"Harbour","scheduled":"2026-01-05T08:36:00+01:00"}]},"personal":false}');
INSERT INTO "records" VALUES('5000000002','awaited_origin',8303622368696731848,5000000002,NULL,NULL,1767593700.0,'{"key":"5000000002","rider":5000000002,"chat":null,"due_at":null,"expires_at":"2026-01-05T07:15:00+01:00","prefix":"s:","subject":"dbuC5gswN9PHk4WN","city":"milltown","token":"TjqNwefNODIjE6VI","options":[]}');
INSERT INTO "records" VALUES('-3','group_defaults',1552175623976850911,NULL,-3,NULL,NULL,'{"key":"-3","rider":null,"chat":-3,"due_at":null,"expires_at":null,"city":"","prefer":"fast"}');
INSERT INTO "records" VALUES('-3','pace',5146868902673244627,NULL,NULL,NULL,1767592920.0,'{"key":"-3","rider":null,"chat":null,"due_at":null,"expires_at":"2026-01-05T07:02:00+01:00","calls":[1797739561.9569662,1797739561.9847965,1797739562.0213604,1797739562.0729408,1797739562.0950148],"last_edit":1797739562.0213604}');
INSERT INTO "records" VALUES('DE8e3XUwYAXklMHK:5000000001','involvement',6887990019226767552,5000000001,NULL,NULL,1768203000.0,'{"key":"DE8e3XUwYAXklMHK:5000000001","rider":5000000001,"chat":null,"due_at":null,"expires_at":"2026-01-12T08:30:00+01:00","outing":"DE8e3XUwYAXklMHK"}');
INSERT INTO "records" VALUES('DE8e3XUwYAXklMHK','outing',9044197535956139340,NULL,-3,1767603720.0,1768203000.0,'{"key":"DE8e3XUwYAXklMHK","rider":null,"chat":-3,"due_at":"2026-01-05T10:02:00+01:00","expires_at":"2026-01-12T08:30:00+01:00","topic":null,"city":"milltown","language":"en","command":3,"organiser":5000000001,"organiser_name":"Rider 1","terms":{"time":"2026-01-05T08:30:00+01:00","arrive_by":false,"origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":""},"destination":{"name":"Harbour","stop_ids":["Harbour"],"point":[50.04,10.04],"lines":[],"one_stop":false,"label":""},"via":null,"prefer":null,"limits":null},"group_prefer":"fast","poll":null,"members":[{"id":5000000001,"name":"Rider 1","since":"2026-01-05T07:00:00+01:00","start":null,"private":false,"asked":false,"vote":"","wants_reminder":false,"reminded_of":null},{"id":5000000002,"name":"Rider 2","since":"2026-01-05T07:00:00+01:00","start":null,"private":false,"asked":false,"vote":"","wants_reminder":false,"reminded_of":null}],"postings":1,"ends_at":"2026-01-05T10:02:00+01:00"}');
INSERT INTO "records" VALUES('-3 4','message',7433158125778350568,NULL,-3,NULL,1775365200.0,'{"key":"-3 4","rider":null,"chat":-3,"due_at":null,"expires_at":"2026-04-05T07:00:00+02:00","name":"g:card:DE8e3XUwYAXklMHK:1","message_id":4}');
INSERT INTO "records" VALUES('-3 ''g:card:DE8e3XUwYAXklMHK:1''','message',4030852095317374565,NULL,-3,NULL,1775365200.0,'{"key":"-3 ''g:card:DE8e3XUwYAXklMHK:1''","rider":null,"chat":-3,"due_at":null,"expires_at":"2026-04-05T07:00:00+02:00","name":"g:card:DE8e3XUwYAXklMHK:1","message_id":4}');
INSERT INTO "records" VALUES('DE8e3XUwYAXklMHK:5000000002','involvement',5922490714124160050,5000000002,NULL,NULL,1768203000.0,'{"key":"DE8e3XUwYAXklMHK:5000000002","rider":5000000002,"chat":null,"due_at":null,"expires_at":"2026-01-12T08:30:00+01:00","outing":"DE8e3XUwYAXklMHK"}');
INSERT INTO "records" VALUES('wULDbI-QoU5Jg872:5000000001','involvement',7188184145407617874,5000000001,NULL,NULL,1768204800.0,'{"key":"wULDbI-QoU5Jg872:5000000001","rider":5000000001,"chat":null,"due_at":null,"expires_at":"2026-01-12T09:00:00+01:00","outing":"wULDbI-QoU5Jg872"}');
INSERT INTO "records" VALUES('wULDbI-QoU5Jg872','outing',5862083021669493966,NULL,-3,1767603600.0,1768204800.0,'{"key":"wULDbI-QoU5Jg872","rider":null,"chat":-3,"due_at":"2026-01-05T10:00:00+01:00","expires_at":"2026-01-12T09:00:00+01:00","topic":null,"city":"milltown","language":"en","command":5,"organiser":5000000001,"organiser_name":"Rider 1","terms":{"time":"2026-01-05T09:00:00+01:00","arrive_by":true,"origin":null,"destination":null,"via":null,"prefer":null,"limits":null},"group_prefer":"fast","poll":{"goal":"longest","timed":true,"proposals":[]},"members":[{"id":5000000001,"name":"Rider 1","since":"2026-01-05T07:00:00+01:00","start":null,"private":false,"asked":false,"vote":"","wants_reminder":false,"reminded_of":null}],"postings":1,"ends_at":"2026-01-05T10:00:00+01:00"}');
INSERT INTO "records" VALUES('-3 ''g:card:wULDbI-QoU5Jg872:1''','message',5636370480816786109,NULL,-3,NULL,1775365200.0,'{"key":"-3 ''g:card:wULDbI-QoU5Jg872:1''","rider":null,"chat":-3,"due_at":null,"expires_at":"2026-04-05T07:00:00+02:00","name":"g:card:wULDbI-QoU5Jg872:1","message_id":6}');
INSERT INTO "records" VALUES('-3 6','message',8551725246008461368,NULL,-3,NULL,1775365200.0,'{"key":"-3 6","rider":null,"chat":-3,"due_at":null,"expires_at":"2026-04-05T07:00:00+02:00","name":"g:card:wULDbI-QoU5Jg872:1","message_id":6}');
INSERT INTO "records" VALUES('vnB2c6NKOGK42vxQ','outing_draft',158322232665744496,5000000002,-3,NULL,1767593700.0,'{"key":"vnB2c6NKOGK42vxQ","rider":5000000002,"chat":-3,"due_at":null,"expires_at":"2026-01-05T07:15:00+01:00","asker":5000000002,"city":"milltown","command":7,"outing":"","terms":{"time":"2026-01-05T09:30:00+01:00","arrive_by":false,"origin":{"name":"Mill","stop_ids":["Mill"],"point":[50.0,10.0],"lines":[],"one_stop":false,"label":""},"destination":null,"via":null,"prefer":null,"limits":null},"poll":null,"last":false,"start":null,"doubts":{"destination":[{"name":"Church","stop_ids":["Church#south"],"point":[49.97,10.0],"lines":[],"one_stop":false,"label":""},{"name":"Church","stop_ids":["Church#north"],"point":[50.06,10.0],"lines":[],"one_stop":false,"label":""}]}}');
CREATE INDEX ix_records_due_at ON records (due_at);
CREATE INDEX ix_records_expires_at ON records (expires_at);
CREATE INDEX ix_records_rider ON records (rider);
CREATE INDEX ix_records_chat ON records (chat);
CREATE INDEX ix_jobs_lane ON jobs (queue, lane, id);
CREATE INDEX ix_receipts_created_at ON receipts (created_at);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',32);
COMMIT;
